//! Loading costs the one effect, and never a frame.

use std::sync::mpsc;

use spindrift::effect::Frame;
use spindrift::{Placement, Playback, Priority, System};
use spindrift_host::{Picture, Rig, Work};

use crate::spy::{calls_in, spy};
use crate::support::*;
use crate::varied::{self, flipbook};

const EMPTY: &str = "[system]\ncapacity = 3000";
/// One sprite that stands at the left of the picture.
const ONE: &str = "[system]\ncapacity = 99\n[[emitter]]\nbursts = [{ count = 1 }]\nlife = 99\nsize = 3\nposition = [-3, 0, 0]\n\
    [preview]\neye = [0, 0, 10]\northo_height = 8\ncolor_format = 'rgba32f'\n";
const RED: [u16; 4] = [u16::MAX, 0, 0, u16::MAX];
const GREEN: [u16; 4] = [0, u16::MAX, 0, u16::MAX];

/// Draws without a step, as a paused editor does.
fn redraw(scene: &mut Scene) -> Picture {
    let drawn = scene.submit(|rig, cmd| unsafe {
        rig.canvas.scene(cmd, || {});
        rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), Some(rig.canvas.scene_depth()))?;
        Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
    });
    drawn.and_then(|()| scene.picture()).unwrap()
}

/// The colours where [`ONE`] stands, and its mirror image.
fn left_and_right(picture: &Picture) -> [[f32; 3]; 2] {
    [24, 72].map(|x| *picture.pixels[32 * 96 + x].first_chunk().unwrap())
}

fn one_of(color: [u16; 4], side: u32) -> spindrift::Effect {
    let mut effect = parse(ONE, &[]).effect;
    effect.emitters[0].sprite = flipbook(side, Frame::Cell(9), |_| color);
    effect
}

#[test]
fn heavy_forty_effects_compile_at_most_thirty_pipelines_and_no_other_call_compiles_any() {
    let scene = &mut Scene::spied(EMPTY, &[]);
    let mut effects = Vec::new();
    let loading = calls_in(|| {
        effects.extend((0..40).map(|number| scene.system.add_effect(&varied::effect(number, 64)).unwrap()))
    });
    assert!((15..=30).contains(&loading.pipelines), "{loading:?}");

    let playing = calls_in(|| {
        // Alone and together, as `auto` takes one path or another, and with an effect that acts on all.
        for (number, &effect) in effects.iter().enumerate() {
            let mut playback = Playback::default();
            playback.acts_on_all = number % 7 == 3;
            playback.priority = if number % 5 == 4 { Priority::High } else { Priority::Low };
            playback.prewarm = Some(0.1 * (number % 2) as f32);
            let instance = scene.system.play(effect, playback).unwrap();
            scene.system.burst(instance, "1", 500).unwrap();
            assert!(scene.frame_with_particles(0.1, Work::Draw).unwrap().len() >= 500);
            if number < 20 {
                scene.system.remove_effect(effect).unwrap();
            }
        }
    });
    assert_eq!(playing.pipelines, 0);

    let one_more = calls_in(|| {
        scene.add_and_play(&varied::effect(45, 64), Placement::default());
        scene.frame(0.1, Work::Draw).unwrap();
    });
    assert_eq!((one_more.pipelines, one_more.texels_uploaded), (0, 64 * (64 + 16 + 4 + 1)));
}

#[test]
fn each_sheet_is_uploaded_once_however_the_atlas_grows_and_whoever_shares_it() {
    let scene = &mut Scene::spied(EMPTY, &["system.draw=quads"]);
    for number in (0..40).map(|number| number * 72) {
        let calls = calls_in(|| {
            for _ in 0..2 {
                scene.add_and_play(&varied::effect(number, 128), Placement::default());
            }
            scene.frame(0.1, Work::Draw).unwrap();
        });
        assert_eq!(calls.texels_uploaded, 64 * (256 + 64 + 16 + 4 + 1), "{number}");
    }
}

#[test]
fn another_thread_prepares_effects_while_frames_run() {
    let scene = &mut Scene::spied(EMPTY, &["system.draw=quads"]);
    let (loader, functions) = (scene.system.loader(), spy(|spy| spy.real.clone()));
    let (sender, prepared) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        spy(|spy| spy.real = functions);
        calls_in(|| {
            (0..5).for_each(|number| sender.send(loader.prepare(&varied::effect(number, 256))).unwrap())
        })
    });
    let mut taken = 0;
    let frames = calls_in(|| {
        while taken < 5 {
            for effect in prepared.try_iter() {
                let effect = scene.system.add_prepared(&effect.unwrap()).unwrap();
                scene.system.play(effect, Placement::default()).unwrap();
                taken += 1;
            }
            scene.frame(0.1, Work::Draw).unwrap();
        }
    });
    assert!(frames.pipelines == 0 && worker.join().unwrap().pipelines > 5);
    assert_eq!(scene.run(2.0, 10.0).statistics().alive / 10, 10);
}

#[test]
fn a_prepared_effect_serves_a_view_that_came_after_it_and_no_other_system() {
    let scene = &mut Scene::new(ONE, &[]);
    let prepared = scene.system.loader().prepare(&one_of(RED, 8)).unwrap();
    let rig: &mut Rig = scene;
    rig.system.remove_view(rig.view).unwrap();
    rig.view = rig.system.add_view(&rig.canvas.desc.target()).unwrap();
    rig.system.replace_prepared(rig.effect, &prepared).unwrap();
    assert_eq!(left_and_right(&scene.shot(0.1).0)[0], [1.0, 0.0, 0.0]);

    let mut other = System::new(&scene.context, &scene.file.system).unwrap();
    let message = other.add_prepared(&prepared).unwrap_err().to_string();
    assert!(message.contains("another system"), "{message}");
}

#[test]
fn removing_or_replacing_an_effect_never_blanks_the_others() {
    for path in crate::pictures::PATHS {
        let scene = &mut Scene::new(ONE, &[path, "emitter.0.bursts=[]"]);
        let (large, _) = scene.add_and_play(&one_of(GREEN, 512), Placement::at([6.0, 0.0, 0.0]));
        scene.add_and_play(&one_of(RED, 16), Placement::default());
        let [red, green, black] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]];
        assert_eq!(left_and_right(&scene.shot(0.1).0), [red, green], "{path}");

        let mut doubled = one_of(GREEN, 256);
        doubled.emitters.push(Default::default());
        scene.system.replace_effect(large, &doubled).unwrap();
        assert_eq!(left_and_right(&redraw(scene)), [red, green], "{path}");
        assert_eq!(left_and_right(&scene.shot(0.1).0), [red, green], "{path}");
        scene.system.remove_effect(large).unwrap();
        assert_eq!(left_and_right(&redraw(scene)), [red, black], "{path}");
        assert_eq!(left_and_right(&scene.shot(0.1).0), [red, black], "{path}");
    }
}

#[test]
fn an_edit_of_the_same_kind_shows_without_a_step() {
    let scene = &mut Scene::new(ONE, &["emitter.0.bursts=[]"]);
    let (effect, _) = scene.add_and_play(&one_of(RED, 8), Placement::default());
    scene.shot(0.1);
    scene.system.replace_effect(effect, &one_of(GREEN, 64)).unwrap();
    assert_eq!(left_and_right(&redraw(scene))[0], [0.0, 1.0, 0.0]);
}

#[test]
fn a_view_that_is_prepared_keeps_its_picture_when_an_effect_goes_before_the_next_view() {
    let scene = &mut Scene::new(ONE, &["emitter.0.bursts=[]"]);
    let (red, _) = scene.add_and_play(&one_of(RED, 8), Placement::default());
    scene.add_and_play(&one_of(GREEN, 64), Placement::at([6.0, 0.0, 0.0]));
    let target = scene.canvas.desc.target();
    let second = scene.system.add_view(&target).unwrap();
    let before = scene.shot(0.1).0;
    let drawn = scene.submit(|rig, cmd| unsafe {
        rig.record(cmd, 0.0, Work::Prepare)?;
        rig.system.remove_effect(red)?;
        rig.system.cmd_prepare(cmd, second, &rig.camera(), Some(rig.canvas.scene_depth()))?;
        Ok(rig.canvas.blend(cmd, || rig.system.cmd_draw(cmd, rig.view))?)
    });
    assert!(drawn.and_then(|()| scene.picture()).unwrap() == before);
}
