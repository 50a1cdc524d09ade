// Written by tools/compile-shaders.
&[
    ("copy.comp", include_bytes!("copy.comp.spv")),
    ("panel.frag", include_bytes!("panel.frag.spv")),
    ("panel.vert", include_bytes!("panel.vert.spv")),
    ("present.frag", include_bytes!("present.frag.spv")),
    ("present.vert", include_bytes!("present.vert.spv")),
    ("solid.frag", include_bytes!("solid.frag.spv")),
    ("solid.vert", include_bytes!("solid.vert.spv")),
]
