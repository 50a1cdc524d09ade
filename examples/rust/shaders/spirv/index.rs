// Written by tools/compile-shaders.
&[
    ("box.frag", include_bytes!("box.frag.spv")),
    ("box.vert", include_bytes!("box.vert.spv")),
    ("debris.vert", include_bytes!("debris.vert.spv")),
]
