//! What is drawn over the picture itself: outlines, and the handle that drags the instance.

use egui::{Color32, Context, CursorIcon, Id, LayerId, Order, Pos2, Rect, Sense, Shape, Stroke, Vec2};
use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};

use super::part::Part;
use super::player::Player;
use super::session::Session;
use super::{theme, wires};

const HANDLE: f32 = 22.0;

/// From the world to the window's points.
struct Lens {
    to_clip: Mat4,
    screen: Rect,
}

impl Lens {
    fn new(context: &Context, player: &Player) -> Self {
        let camera = player.rig.camera_in_metres();
        let to_clip = Mat4::from_cols_array_2d(&camera.projection) * Mat4::from_cols_array_2d(&camera.view);
        Self { to_clip, screen: context.content_rect() }
    }

    fn clip(&self, point: Vec3) -> Vec4 {
        self.to_clip * point.extend(1.0)
    }

    fn on_screen(&self, clip: Vec4) -> Pos2 {
        self.screen.center() + Vec2::new(clip.x, clip.y) / clip.w * self.screen.size() / 2.0
    }

    /// The part of a line that is in view.
    fn line(&self, ends: [Vec3; 2]) -> Option<[Pos2; 2]> {
        let [mut from, mut to] = ends.map(|end| self.clip(end));
        for plane in [Vec4::W + Vec4::X, Vec4::W - Vec4::X, Vec4::W + Vec4::Y, Vec4::W - Vec4::Y] {
            let [at_from, at_to] = [from, to].map(|end| plane.dot(end));
            let crossing = from.lerp(to, at_from / (at_from - at_to));
            match [at_from > 0.0, at_to > 0.0] {
                [true, true] => {}
                [true, false] => to = crossing,
                [false, true] => from = crossing,
                [false, false] => return None,
            }
        }
        Some([from, to].map(|end| self.on_screen(end)))
    }

    /// How a point moves, parallel to the screen, to follow a drag.
    fn follow(&self, point: Vec3, drag: Vec2) -> Vec3 {
        let shift = 2.0 * drag / self.screen.size() * self.clip(point).w;
        (self.to_clip.inverse() * Vec4::new(shift.x, shift.y, 0.0, 0.0)).truncate()
    }
}

/// The selected part's are bright. Of the others, only emitters and colliders show.
pub fn outlines(context: &Context, session: &Session, selected: Part) {
    let player = &session.player;
    let lens = Lens::new(context, player);
    let placement = player.rig.placement();
    let to_world =
        Affine3A::from_rotation_translation(Quat::from_array(placement.rotation), placement.position.into());
    let painter = context.layer_painter(LayerId::background());
    let clock = session.file.system.prewarm + player.clock() as f32;
    for (part, wires) in wires::of(&session.file.effect, clock) {
        let color = theme::color_of(part.key);
        let stroke = match part.key {
            _ if part == selected => Stroke::new(1.5, color),
            "emitter" | "collider" if session.mutes.plays(part) => {
                Stroke::new(1.0, color.gamma_multiply(0.3))
            }
            _ => continue,
        };
        let ends = wires.iter().flat_map(|wire| wire.array_windows());
        let lines: Vec<_> =
            ends.filter_map(|ends| lens.line(ends.map(|end| to_world.transform_point3(end)))).collect();
        // A dark edge keeps it visible against fire.
        let edge = (part == selected).then(|| Stroke::new(3.5, Color32::from_black_alpha(200)));
        for stroke in edge.into_iter().chain([stroke]) {
            painter.extend(lines.iter().map(|&line| Shape::line_segment(line, stroke)));
        }
    }
}

/// A ring on the instance's origin.
pub fn handle(context: &Context, player: &mut Player) {
    let lens = Lens::new(context, player);
    let origin = Vec3::from(player.rig.placement().position);
    let clip = lens.clip(origin);
    if clip.w <= 0.0 || !lens.screen.contains(lens.on_screen(clip)) {
        return;
    }
    let corner = lens.on_screen(clip) - Vec2::splat(HANDLE / 2.0);
    let area =
        egui::Area::new(Id::unique("instance")).order(Order::Background).fixed_pos(corner).constrain(false);
    area.show(context, |ui| {
        let (response, painter) = ui.allocate_painter(Vec2::splat(HANDLE), Sense::click_and_drag());
        let is_lit = response.hovered() || response.dragged();
        let color = if is_lit { Color32::WHITE } else { Color32::from_white_alpha(130) };
        painter.circle(
            response.rect.center(),
            HANDLE / 2.0 - 3.0,
            Color32::from_black_alpha(70),
            Stroke::new(2.0, color),
        );
        // Going by where the pointer is, and not by how it moved, loses nothing of the drag's start.
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            player.drag(lens.follow(origin, pointer - lens.on_screen(clip)));
        } else if response.double_clicked() {
            player.drag(-player.rig.dragged());
        }
        response
            .on_hover_cursor(CursorIcon::Move)
            .on_hover_text("Drag to move the instance; double-click to put it back");
    });
}
