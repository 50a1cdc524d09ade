//! Meshes as the library draws them, and as it hands them to a host.

use glam::{DMat3, DQuat, DVec3, DVec4, dvec3, dvec4};
use spindrift::ash::vk;
use spindrift::{HostMesh, MeshTransform, Particle, Placement};
use spindrift_host::{Buffer, Use, Work, barrier};

use super::*;
use crate::reference::{Face, Reference, Solids};

const LIT: &[&str] = &[
    "preview={ eye = [2, 3, 6], color_format = 'rgba32f', background = [0.1, 0.2, 0.3] }",
    "lights={ point = [{ position = [0, 1, 2], color = [3, 2, 1] }] }",
];

fn lit_studio(changes: &[&str]) -> Yard {
    let mut yard = studio(&[LIT, changes].concat());
    yard.put("cube.obj", CUBE.into());
    yard
}

fn cube(axes: DMat3, center: DVec3, color: DVec4, emissive: DVec3) -> Vec<Face> {
    let mut faces = Vec::new();
    for [u, v, w] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|order| order.map(|axis| axes.col(axis) / 2.0)) {
        for middle in [center + w, center - w] {
            faces.extend([u + v, -u - v].map(|far| Face {
                corners: [middle + u - v, middle + far, middle - u + v],
                color,
                emissive,
            }));
        }
    }
    faces
}

/// The command of the first batch that is left to the host, and its transforms.
pub fn handed_over(scene: &mut Scene) -> ([u32; 6], Vec<MeshTransform>) {
    let [mut command, mut transforms] =
        [24, 1024 * size_of::<MeshTransform>()].map(|bytes| Buffer::mapped(&scene.device, bytes).unwrap());
    let recorded = scene.submit(|rig, cmd| unsafe {
        let camera = rig.camera();
        rig.system.cmd_prepare_meshes(cmd, rig.view, &camera)?;
        let batch = &rig.system.mesh_batches(rig.view)?[0];
        let copy = |from, offset, to: &Buffer, size| {
            rig.device.raw.cmd_copy_buffer(
                cmd,
                from,
                to.handle(),
                &[vk::BufferCopy { src_offset: offset, dst_offset: 0, size }],
            );
        };
        copy(batch.commands, batch.command_offset, &command, 24);
        copy(batch.transforms, 0, &transforms, 1024 * size_of::<MeshTransform>() as u64);
        barrier(&rig.device, cmd, Use::DESTINATION, Use::HOST);
        Ok(())
    });
    recorded.and_then(|()| scene.finish()).unwrap();
    let command: [u32; 6] = command.contents()[0];
    (command, transforms.contents()[command[5] as usize..][..command[1] as usize].to_vec())
}

fn axes_of(transform: &MeshTransform) -> (DMat3, DVec3) {
    let column = |index: usize| vector(transform.rows.map(|row| row[index]));
    (DMat3::from_cols(column(0), column(1), column(2)), column(3))
}

#[test]
fn meshes_match_the_reference_take_the_lights_and_hide_what_is_behind_them() {
    let boxes = |name: &str, keys: &str| {
        emitter(&format!("name = '{name}'; life = 2; mesh = {{ file = 'cube.obj' }}; {keys}"))
    };
    let text = boxes(
        "tall",
        &format!(
            "{ONCE}; position = [-2, 0, 0]; size = 2; size_over_life = {}; aspect = 2; angle = 10; spin = 20; color = [1, 0.5, 0.2, 0.3]",
            ramp(1.0, 0.0)
        ),
    ) + &boxes(
        "darts",
        "bursts = [{ count = 3 }]; spread = 140; speed = 1; size = 0.9; facing = 'velocity'; emissive = [0, 0.2, 0]",
    ) + &emitter(&format!(
        "name = 'glow'; {ONCE}; life = 2; position = [-1, 0, 0]; size = 3; sprite = 'square'; color = [0, 0, 1, 0.5]"
    ));
    for changes in [&[][..], &["preview.reversed_z=true", "system.sort=odd-even"]] {
        let mut yard = lit_studio(changes);
        let turn = DQuat::from_rotation_z(0.3);
        let scene = yard.play_as(&text, Placement::default().rotated(turn.as_quat().into())).run(1.0, 7.0);
        let (picture, particles) = scene.shot(0.0);
        let upright = DMat3::from_quat(turn * DQuat::from_rotation_y(30_f64.to_radians()))
            * DMat3::from_diagonal(dvec3(1.0, 2.0, 1.0));
        let mut faces = cube(upright, turn * DVec3::X * -2.0, dvec4(1.0, 0.5, 0.2, 1.0), DVec3::ZERO);
        for Particle { position, velocity, .. } in named(&particles, "darts") {
            let forward = vector(velocity).normalize();
            let right = DVec3::Y.cross(forward).normalize();
            faces.extend(cube(
                DMat3::from_cols(right, forward.cross(right), forward) * 0.9,
                vector(position),
                DVec4::ONE,
                DVec3::Y * 0.2,
            ));
        }
        let solids = Solids::new(scene, &faces);
        let reference =
            solids.picture().with_sprites(scene, &scene.camera(), &named(&particles, "glow"), |x, y| {
                solids.distance(x, y)
            });
        assert!(solids.picture().coverage(scene) > 0.04);
        reference.assert_matches(&picture, 1.5, changes);
        let view = scene.view_statistics();
        assert_eq!((view.meshes, view.visible), (4, 1));
    }
}

#[test]
fn blended_meshes_go_far_ones_first_and_before_the_sprites() {
    let mut yard = lit_studio(&[]);
    yard.put("pane.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n".into());
    let fade = "color = [{ at = 0, value = [1, 0, 0, 0.8] }, { at = 1, value = [0, 1, 0, 0.4] }]";
    // The older they are the farther, and the sprite is behind them all.
    let text = emitter(&format!(
        "name = 'panes'; rate = 4; position = [0, 0, 2]; direction = [0, 0, -1]; speed = 2; size = 1.5; mesh = {{ file = 'pane.obj', opaque = false }}; {fade}"
    )) + &emitter(&format!(
        "name = 'glow'; {ONCE}; life = 9; position = [-1, -1, -3]; size = 4; color = [0, 0, 1, 0.5]"
    ));
    let scene = yard.play(&text).run(2.0, 7.0);
    // A host with no opaque meshes calls nothing new.
    scene.file.effect.emitters[0].mesh = None;
    let (picture, particles) = scene.shot(0.0);
    let pane = |particle: &Particle| Face {
        corners: [dvec3(-1.0, -1.0, 0.0), dvec3(1.0, -1.0, 0.0), DVec3::Y]
            .map(|corner| corner * 1.5 + vector(particle.position)),
        color: dvec4(1.0, 0.0, 0.0, 0.8).lerp(dvec4(0.0, 1.0, 0.0, 0.4), particle.age.into()),
        emissive: DVec3::ZERO,
    };
    let faces = Vec::from_iter(named(&particles, "panes").iter().map(pane));
    assert_eq!(faces.len(), 4);
    let reference = Solids::new(scene, &faces).picture();
    reference
        .with_sprites(scene, &scene.camera(), &named(&particles, "glow"), |_, _| f64::INFINITY)
        .assert_matches(&picture, 1.5, "panes");
}

#[test]
fn a_host_gets_the_transforms_and_the_count_in_place_of_the_draw() {
    let mut yard = lit_studio(&[]);
    let rocks = |name: &str, count: u32| {
        emitter(&format!(
            "name = '{name}'; bursts = [{{ count = {count} }}]; life = 4; spread = 360; speed = 2; size = 0.5; tumble = 50; color = [0.5, 0.25, 1]; mesh = {{ file = 'cube.obj' }}"
        ))
    };
    let scene = yard.play(&(rocks("kept", 3) + &rocks("taken", 200))).run(1.0, 7.0);
    let (effect, instance, view) = (scene.effect, scene.instance, scene.view);
    let mut mesh = HostMesh::new(60);
    (mesh.first_index, mesh.vertex_offset) = (12, 7);
    scene.system.set_host_mesh(effect, "taken", Some(mesh)).unwrap();
    let (command, transforms) = handed_over(scene);
    assert_eq!(command[..5], [60, 200, 12, 7, 0]);
    let particles = named(&scene.particles(), "taken");
    let mut axes_of_tumbles = DVec3::ZERO;
    for transform in &transforms {
        let (axes, center) = axes_of(transform);
        assert!(
            particles.iter().any(
                |particle| vector(particle.position) == center && particle.velocity == transform.velocity
            )
        );
        assert_eq!((transform.color, (transform.lived * 1e3).round()), ([0.5, 0.25, 1.0, 1.0], 250.0));
        assert!((axes.transpose() * axes).abs_diff_eq(DMat3::IDENTITY * 0.25, 1e-4));
        let turn = DQuat::from_mat3(&(axes * 2.0)).normalize().to_scaled_axis();
        assert_near(turn.length().to_degrees(), 50.0, 0.02, "a tumble");
        axes_of_tumbles += turn.normalize();
    }
    assert!(axes_of_tumbles.length() < 45.0, "they all tumble one way: {axes_of_tumbles}");

    // The library draws only the others, and as the transforms say.
    scene.system.set_host_mesh(effect, "kept", Some(mesh)).unwrap();
    let (_, kept) = handed_over(scene);
    scene.system.set_host_mesh(effect, "kept", None).unwrap();
    let faces = Vec::from_iter(
        kept.iter()
            .map(axes_of)
            .flat_map(|(axes, center)| cube(axes, center, dvec4(0.5, 0.25, 1.0, 1.0), DVec3::ZERO)),
    );
    let picture = scene.still();
    assert_eq!(faces.len(), 36);
    Solids::new(scene, &faces).picture().assert_matches(&picture, 1.5, "tumbling");

    scene.system.set_layers(instance, 2).unwrap();
    let picture = scene.still();
    Reference::new(scene, &[]).assert_matches(&picture, 0.0, "in another layer");
    assert_eq!(handed_over(scene).0[1], 0);

    let refusal = scene.system.set_host_mesh(effect, "other", None).unwrap_err().to_string();
    assert!(refusal.contains("[\"kept\", \"taken\"]"), "{refusal}");
    scene.frame(0.0, Work::Simulate).unwrap();
    assert!(scene.system.mesh_batches(view).unwrap_err().to_string().contains("cmd_prepare_meshes"));
}
