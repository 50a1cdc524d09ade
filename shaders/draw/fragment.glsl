// A fragment's pixel within an area. Helper invocations run outside it, and their loads must stay in bounds too.
uvec2 pixel_within(vec2 origin, vec2 size) { return uvec2(clamp(gl_FragCoord.xy - origin, vec2(0), size - 0.5)); }
