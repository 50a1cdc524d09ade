//! What each function does, called from Rust with raw handles.

use ash::vk;
use spindrift_c::*;

use crate::host::*;

const WHITE: [u8; 3] = [255; 3];
const BLACK: [u8; 3] = [0; 3];

#[test]
fn births_follow_the_playback_and_the_controls() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let (system, effect) = (host.system, host.add(&format!("{SQUARE}rate = 8")));
        let is_alive = |instance| {
            let mut alive = 7;
            ok(spindrift_is_alive(system, instance, &mut alive));
            alive
        };
        let instance = host.play(effect, at([0.0; 3]));
        assert_eq!(host.frame().alive, 2);
        ok(spindrift_burst(system, instance, c"0".as_ptr(), 5));
        assert_eq!(host.frame().alive, 2 + 7);
        ok(spindrift_set_rate(system, instance, c"0".as_ptr(), 32.0));
        ok(spindrift_set_detail(system, instance, 0.5));
        assert_eq!(host.frame().alive, 9 + 4);
        ok(spindrift_stop(system, instance));
        assert_eq!((host.frame().alive, is_alive(instance)), (13, 1));
        ok(spindrift_kill(system, instance));
        assert_eq!((host.frame().alive, is_alive(instance)), (0, 0));
        fails(spindrift_stop(system, instance), SpindriftStatus::StaleHandle, "instance");

        // Half of 8 a second, for 1 s of the 2 that have passed.
        let playback =
            SpindriftPlayback { has_prewarm: 1, prewarm: 2.0, stop_at: 1.0, detail: 0.5, ..at([0.0; 3]) };
        host.play(effect, playback);
        assert_eq!(host.frame().alive, 4);
        ok(spindrift_remove_effect(system, effect));
        assert_eq!(host.frame().alive, 0);

        let crowd = host.add(&format!("{SQUARE}bursts = [{{ time = 0, count = 64 }}]"));
        host.play(crowd, at([0.0; 3]));
        host.frame();
        host.play(crowd, SpindriftPlayback { priority: SpindriftPriority::High as u32, ..at([0.0; 3]) });
        assert_eq!(host.frame().evicted, 64);
    }
}

#[test]
fn an_instance_is_tinted_sized_slowed_paused_hidden_and_forgotten() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let (system, view) = (host.system, host.view);
        let instance = host.play(host.add(&format!("{SQUARE}{ONE}")), at([0.0, 0.0, 0.5]));
        let mut seen_after = |status| {
            ok(status);
            host.frame();
            [host.color_at(0.0, 0.0), host.color_at(0.4, 0.0)]
        };
        let red = [255, 0, 0];
        assert_eq!(
            seen_after(spindrift_set_tint(system, instance, [1.0, 0.0, 0.0, 1.0].as_ptr())),
            [red, BLACK]
        );
        assert_eq!(seen_after(spindrift_set_size(system, instance, 2.0)), [red; 2]);
        assert_eq!(seen_after(spindrift_set_layers(system, instance, 2)), [BLACK; 2]);
        assert_eq!(seen_after(spindrift_set_view_layers(system, view, 3)), [red; 2]);
        // Its sprite stays behind, but its bounds leave the view.
        ok(spindrift_teleport(system, instance, &at([9.0, 0.0, 0.5]).placement));
        assert_eq!(seen_after(spindrift_set_bounds(system, instance, 1.0, 1)), [BLACK; 2]);
        assert_eq!(seen_after(spindrift_set_bounds(system, instance, f32::INFINITY, 0)), [red; 2]);
        fails(
            spindrift_set_tint(system, instance, std::ptr::null()),
            SpindriftStatus::BadArgument,
            "tint is null",
        );
        ok(spindrift_set_scene_brightness(system, view, 1.0));
        fails(spindrift_set_scene_brightness(system, view, -1.0), SpindriftStatus::BadArgument, "brightness");
        ok(spindrift_kill(system, instance));

        // A frame takes a quarter of a second.
        let shot = host.add("[[emitter]]\nrate = 16\nduration = 0.5\nlife = 0.6");
        let instance = host.play(shot, SpindriftPlayback { once: 1, ..at([0.0; 3]) });
        ok(spindrift_set_time_scale(system, instance, 0.5));
        assert_eq!(host.frame().alive, 2);
        ok(spindrift_set_paused(system, instance, 1));
        assert_eq!(host.frame().alive, 2);
        ok(spindrift_set_paused(system, instance, 0));
        ok(spindrift_set_time_scale(system, instance, 4.0));
        assert_eq!(host.frame().instances, 1);
        assert_eq!(host.frame().instances, 0);
    }
}

#[test]
fn pictures_follow_moves_shifts_lights_and_targets() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let (system, effect) = (host.system, host.add(SQUARE));
        ok(spindrift_set_profiling(system, 1));
        ok(spindrift_set_repeatable(system, 1));
        let instance = host.play(effect, at([0.0; 3]));
        ok(spindrift_teleport(system, instance, &at([-0.5, -0.5, 0.5]).placement));
        ok(spindrift_move_to(system, instance, &at([0.5, -0.5, 0.5]).placement));
        ok(spindrift_burst(system, instance, c"0".as_ptr(), 1));
        host.frame();
        assert_eq!([host.color_at(-0.5, -0.5), host.color_at(0.5, -0.5)], [WHITE, BLACK]);
        ok(spindrift_burst(system, instance, c"0".as_ptr(), 1));
        ok(spindrift_shift_origin(system, [0.0, -1.0, 0.0].as_ptr()));
        assert!(host.frame().simulate_ms > 0.0);
        assert_eq!([host.color_at(-0.5, -0.5), host.color_at(0.5, 0.5)], [BLACK, WHITE]);

        let lit = parse(&format!("{SQUARE}lighting = 'tint'"));
        ok(spindrift_replace_effect(system, effect, lit));
        spindrift_file_destroy(lit);
        let lamp = SpindriftPointLight { position: [0.5, 0.5, 2.5], color: [1.0, 0.0, 0.0] };
        let (ambient, sun_color) = ([0.0, 1.0, 0.0], [0.0; 3]);
        let lights =
            SpindriftLights { ambient, sun_color, point_count: 1, points: &lamp, ..Default::default() };
        ok(spindrift_set_lights(system, &lights));
        ok(spindrift_set_target(system, host.view, &SpindriftTargetDesc { flip_y: 1, ..target() }));
        host.frame();
        // At 2 m the lamp gives a fifth.
        let [red, green, blue] = host.color_at(0.5, -0.5);
        assert!(red.abs_diff(51) <= 1 && [green, blue] == [255, 0], "{red} {green} {blue}");

        let mut seen = SpindriftViewStatistics {
            size: size_of::<SpindriftViewStatistics>() as u32,
            ..Default::default()
        };
        ok(spindrift_view_statistics(system, host.view, &mut seen));
        assert_eq!((seen.frame, seen.visible), (2, 2));
        ok(spindrift_remove_view(system, host.view));
        fails(spindrift_view_statistics(system, host.view, &mut seen), SpindriftStatus::StaleHandle, "view");
    }
}

#[test]
fn a_stateless_instance_seeks() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Stateless);
        let effect = host.add("[[emitter]]\nlife = 8\nrate = 4");
        let instance = host.play(effect, at([0.0; 3]));
        ok(spindrift_seek(host.system, instance, 4.75));
        assert_eq!(host.frame().alive, 20);
    }
}

#[test]
fn fed_sprites_show_a_host_image() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Host);
        let yellow = host.image(vk::Format::R8G8B8A8_UNORM, [1.0, 1.0, 0.0, 1.0]);
        ok(spindrift_set_image(host.system, c"atlas".as_ptr(), yellow, READ_ONLY));
        let effect = host.add(&format!("{SQUARE}[[emitter]]\nsprite = {{ image = 'atlas' }}"));
        let batches = [0, 1].map(|emitter| SpindriftBatch { effect, emitter, count: 1 });
        let mut sprites = [std::ptr::null_mut(); 2];
        ok(spindrift_feed(host.system, batches.as_ptr(), 2, sprites.as_mut_ptr()));
        for (sprite, x) in sprites.into_iter().zip([-0.5, 0.5]) {
            let color = [0.0, 1.0, 1.0, 1.0];
            sprite.write(SpindriftSprite {
                position: [x, 0.0, 0.5],
                width: 1.0,
                color,
                ..Default::default()
            });
        }
        host.frame();
        assert_eq!([host.color_at(-0.5, 0.0), host.color_at(0.5, 0.0)], [[0, 255, 255], [0, 255, 0]]);
        ok(spindrift_feed(host.system, std::ptr::null(), 0, std::ptr::null_mut()));
        host.frame();
        assert_eq!(host.color_at(0.5, 0.0), BLACK);
    }
}

#[test]
fn scene_depth_softens() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let effect = host.add(&format!("{SQUARE}{ONE}soft = 0.5"));
        host.play(effect, at([0.0, 0.0, 0.25]));
        ok(spindrift_set_target(host.system, host.view, &SpindriftTargetDesc { scene_depth: 1, ..target() }));
        host.scene.depth = host.image(vk::Format::D32_SFLOAT, [0.5; 4]);
        host.scene.depth_layout = READ_ONLY;
        host.frame();
        assert!(host.color_at(0.0, 0.0)[0].abs_diff(128) <= 1, "{:?}", host.color_at(0.0, 0.0));
    }
}

#[test]
fn collision_depth_kills() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let effect = host.add(&format!("{SQUARE}{ONE}direction = [0, 0, 1]\nspeed = 1"));
        let world = host.add("[[collider]]\ntype = 'depth'\nkill = true");
        host.play(effect, at([0.0; 3]));
        host.play(world, SpindriftPlayback { acts_on_all: 1, ..at([0.0; 3]) });
        host.step = SpindriftStep {
            depth: host.image(vk::Format::D32_SFLOAT, [0.6; 4]),
            depth_layout: READ_ONLY,
            normals: host.image(vk::Format::R8G8B8A8_UNORM, [0.5, 0.5, 0.0, 0.0]),
            normals_layout: READ_ONLY,
            unsigned_normals: 1,
            camera: CAMERA,
            area: AREA,
            ..host.step
        };
        assert_eq!([(); 4].map(|()| host.frame().alive), [1, 1, 0, 0]);
    }
}

#[test]
fn another_thread_prepares_effects_while_frames_run() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let mut loader = std::ptr::null_mut();
        ok(spindrift_loader_create(host.system, &mut loader));
        let shared = &*loader;
        let prepare = move |color: &str| {
            let file = parse(&format!("{SQUARE}{ONE}color = {color}"));
            let mut prepared = std::ptr::null_mut();
            ok(spindrift_prepare_effect(shared, file, &mut prepared));
            spindrift_file_destroy(file);
            &mut *prepared
        };
        let job = std::thread::spawn(move || ["[1, 0, 0, 1]", "[0, 0, 1, 1]"].map(prepare));
        while !job.is_finished() {
            host.frame();
        }
        let [red, blue] = job.join().unwrap();
        spindrift_loader_destroy(loader);

        let mut effect = 0;
        ok(spindrift_add_prepared(host.system, red, &mut effect));
        spindrift_prepared_destroy(red);
        host.play(effect, at([0.0; 3]));
        host.frame();
        assert_eq!(host.color_at(0.0, 0.0), [255, 0, 0]);
        ok(spindrift_replace_prepared(host.system, effect, blue));
        spindrift_prepared_destroy(blue);
        host.frame();
        assert_eq!(host.color_at(0.0, 0.0), [0, 0, 255]);
    }
}

#[test]
fn events_come_in_as_many_calls_as_the_caller_likes() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let effect = host.add(
            "[[emitter]]\n[[emitter]]\nbursts = [{ count = 3 }]\nlife = 0.2\nspeed = 5\nreport = 'death'",
        );
        let instance = host.play(effect, at([2.0, 0.0, 0.0]));
        assert_eq!(host.frame().events_dropped, 0);
        let mut events = [SpindriftEvent::default(); 2];
        let size = size_of::<SpindriftEvent>();
        ok(spindrift_take_events(host.system, std::ptr::null_mut(), size, 0, &mut 0));
        fails(
            spindrift_take_events(host.system, std::ptr::null_mut(), size, 1, &mut 0),
            SpindriftStatus::BadArgument,
            "events is null",
        );
        for expected in [2, 1, 0] {
            let mut count = 9;
            ok(spindrift_take_events(
                host.system,
                events.as_mut_ptr(),
                size_of::<SpindriftEvent>(),
                2,
                &mut count,
            ));
            assert_eq!(count, expected);
        }
        for event in events {
            assert_eq!(
                (event.kind, event.emitter, event.effect, event.instance),
                (SpindriftEventKind::Death as u32, 1, effect, instance)
            );
            assert_eq!(
                (event.position.map(f32::round), event.velocity.map(f32::round)),
                ([2.0, 1.0, 0.0], [0.0, 5.0, 0.0])
            );
            assert!((event.seconds_early - 0.05).abs() < 1e-5, "{event:?}");
        }
        fails(
            spindrift_take_events(host.system, events.as_mut_ptr(), 3, 2, &mut 0),
            SpindriftStatus::BadArgument,
            "sizeof",
        );
    }
}

#[test]
fn the_hosts_own_vertices_are_drawn_or_left_to_it() {
    unsafe {
        let mut host = Host::new(SpindriftSource::Pool);
        let file = parse(&format!(
            "[[emitter]]\nname = 'shard'\n{ONE}life = 9\nsize = 1\ncolor = [0, 0, 0]\nemissive = [1, 1, 1]"
        ));
        let (positions, indices) = ([-1.0_f32, -1.0, 0.0, 1.0, -1.0, 0.0, -1.0, 1.0, 0.0], [0, 1, 2]);
        let mut mesh = SpindriftMeshDesc {
            vertex_count: 2,
            triangle_count: 1,
            positions: positions.as_ptr(),
            indices: indices.as_ptr(),
            ..Default::default()
        };
        fails(
            spindrift_file_set_mesh(file, c"shard".as_ptr(), &mesh),
            SpindriftStatus::BadEffect,
            "position 2",
        );
        mesh.vertex_count = 3;
        fails(
            spindrift_file_set_mesh(file, c"0".as_ptr(), &mesh),
            SpindriftStatus::BadArgument,
            "no emitter",
        );
        ok(spindrift_file_set_mesh(file, c"shard".as_ptr(), &mesh));
        let mut effect = 0;
        ok(spindrift_add_effect(host.system, file, &mut effect));
        spindrift_file_destroy(file);
        host.play(effect, at([0.0, 0.0, 0.5]));
        host.frame();
        assert_eq!(
            ([host.color_at(-0.5, -0.5), host.color_at(0.5, 0.5)], host.batches.len()),
            ([WHITE, BLACK], 0)
        );

        let own = SpindriftHostMesh {
            size: size_of::<SpindriftHostMesh>() as u32,
            index_count: 3,
            ..Default::default()
        };
        ok(spindrift_set_host_mesh(host.system, effect, c"shard".as_ptr(), &own));
        host.frame();
        assert_eq!(host.color_at(-0.5, -0.5), BLACK);
        assert!(
            matches!(host.batches[..], [batch] if batch.effect == effect && batch.transforms != 0 && batch.commands != 0)
        );
    }
}
