//! The program as a host with axes, gamma, fog and hooks of its own.

use crate::support::Desk;

const EFFECT: &str = "format = 1
[preview]
eye = [1, 2, 7]
look_at = [1, 2, 0]
background = [0, 0, 0]
[[emitter]]
position = [1, 2, 3]
bursts = [{ count = 1 }]
life = 10
size = 2
sprite = 'square'
color = [1, 1, 1, 0.5]
parameters = [0, 0, 1, 0]";
const RENDER: &str = "render effect.toml --time 0.05 --size 65x65 --validate";

#[test]
fn a_dump_is_in_the_hosts_axes_and_the_picture_takes_its_fog_and_gamma() {
    let desk = Desk::new();
    desk.put("effect.toml", EFFECT);
    let dump = desk.ok(&format!("{RENDER} --set system.up=z --set system.unit=100 --dump - --out plain.png"));
    assert!(dump.lines().nth(1).unwrap().starts_with("100.0,-300.0,200.0,"), "{dump}");
    // A quarter is left after 4 m. That is 137 when encoded, and half of that is blended.
    let fog = "--set fog.density=0.34657 --set fog.color=[0,0,0]";
    desk.ok(&format!("{RENDER} {fog} --set preview.color_format=unorm8 --out foggy.png"));
    for (name, expected) in [("plain.png", 188), ("foggy.png", 68)] {
        let [red, ..] = desk.image(name).get_pixel(32, 32).0;
        assert!(red.abs_diff(expected) <= 1, "{name}: {red}");
    }
}

#[cfg(feature = "shaderc")]
#[test]
fn compile_makes_a_pack_that_render_takes() {
    let desk = Desk::new();
    desk.put("effect.toml", EFFECT);
    let hook = "void spindrift_birth(SpindriftParticle particle, inout SpindriftBirth birth) {
        birth.position += particle.parameters.xyz;
    }";
    desk.put("hooks.glsl", hook);
    let compile = "compile hooks.glsl --out hooks.pack --source pool";
    desk.ok(compile);
    desk.edit("hooks.glsl", "parameters", "settings");
    desk.fails(compile, 2, "hooks.glsl:2");
    desk.fails("compile hooks.glsl --out hooks.glsl", 2, "would overwrite");

    // The pack has outlived the failure.
    let dump = desk.ok(&format!("{RENDER} --hooks hooks.pack --dump -"));
    assert!(dump.lines().nth(1).unwrap().starts_with("1.0,2.0,4.0,"), "{dump}");
    desk.fails(&format!("{RENDER} --hooks hooks.glsl --dump -"), 2, "no pack");
    let mut from_another_release = std::fs::read(desk.path("hooks.pack")).unwrap();
    from_another_release["spindrift hooks\n".len()] = b'9';
    desk.put("hooks.pack", from_another_release);
    desk.fails(&format!("{RENDER} --hooks hooks.pack --dump -"), 2, &format!("`spindrift {compile}`"));
}
