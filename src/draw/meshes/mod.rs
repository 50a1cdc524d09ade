//! A view's meshes. They are made before the host's opaque pass, and so apart from its sprites, which need that pass's
//! depth. `shaders/draw/meshes/mesh.glsl` explains their passes.

mod batch;
mod pipelines;

use std::sync::Arc;

use ash::vk;

use super::chunk_sort::{self, Lists, VIEW_SHADERS};
use super::job::Inputs;
use super::motion::{Travellers, Travels};
use super::recipe::Recipe;
use super::records::{self, MeshDraw, MeshKeysPush, MeshPush, ViewCounters};
use super::uniforms::Uniforms;
use crate::effect::{Blend, Emitter};
use crate::gpu::constants::{BITONIC_BLOCK, WIDE_GROUP};
use crate::gpu::{
    Arrival, Bindings, Buffer, Context, DrawCall, Gpu, Groups, Indices, Next, Output, Recorder, Reports,
    Stage, Vertices,
};
use crate::kinds::{Bucket, Catalog, Family, Kit, Reading};
use crate::load::{HostMesh, Library, MAX_EMITTERS};
use crate::simulate::{Playing, room_for};
use crate::sort::Pair;
use crate::stores::MeshBuffer;
use crate::{EffectId, PassTime, Result};
pub use batch::{MeshBatch, MeshTransform};
use pipelines::Coat;

/// Everything that may read the transforms and the draws, in the library's shaders or the host's.
const READERS: Next =
    Next::COMPUTE.and(Next::INDIRECT).and(Next::INDEX).and(Next::VERTEX).and(Next::FRAGMENT).and(Next::COPY);

pub(super) struct Meshes {
    gpu: Arc<Gpu>,
    kernels: Kit<4>,
    pipelines: Family<Coat>,
    /// They get their memory with the first mesh.
    buffers: Option<Buffers>,
    travels: Option<Travels>,
    /// With the room that their frame had.
    reports: Reports<ViewCounters, u32>,
    pub tally: MeshTally,
    has_depth: bool,
}

/// What has come back from the GPU.
#[derive(Default)]
pub(super) struct MeshTally {
    pub frame: Option<u64>,
    pub drawn: u32,
    wanted: u32,
    /// Over all frames.
    pub dropped: u64,
    pub passes: Vec<PassTime>,
}

struct Buffers {
    uniforms: Buffer,
    counters: Buffer,
    draws: Buffer,
    pairs: Buffer,
    transforms: Buffer,
    /// For hooks.
    identities: Buffer,
    room: u32,
}

/// A frame's meshes, once they have been prepared.
#[derive(Default)]
pub(super) struct MeshDraws {
    pub opaque: Vec<DrawCall>,
    pub blended: Vec<DrawCall>,
    pub for_the_host: Vec<MeshBatch>,
}

/// An emitter with a mesh that may have particles.
pub(super) struct Player<'a> {
    number: u32,
    effect: EffectId,
    index: usize,
    emitter: &'a Emitter,
    mesh: &'a MeshBuffer,
    host_mesh: Option<HostMesh>,
}

impl Player<'_> {
    pub fn all<'a>(library: &'a Library, playing: &Playing) -> Vec<Player<'a>> {
        let player = |number: u32| {
            let (effect, loaded, index) = library.emitter_numbered(number)?;
            let mesh = loaded.prepared[index].mesh.as_ref()?;
            let host_mesh = library.host_mesh(effect, loaded.effect.emitters[index].name_at(index));
            Some(Player { number, effect, index, emitter: &loaded.effect.emitters[index], mesh, host_mesh })
        };
        let mut players: Vec<_> = playing.emitters_in(Bucket::MESHES).filter_map(player).collect();
        players.sort_by_key(|player| (player.coat(), player.effect, player.index));
        players
    }

    fn coat(&self) -> Coat {
        Coat::of(self.emitter.mesh_blend())
    }

    /// Whether it is part of `cmd_draw`.
    pub fn is_blended(&self) -> bool {
        self.coat() != Coat::Opaque && self.host_mesh.is_none()
    }

    fn command_offset(&self) -> usize {
        self.number as usize * size_of::<MeshDraw>()
    }
}

impl Buffers {
    fn new(gpu: &Arc<Gpu>, room: u32) -> Result<Self> {
        Ok(Self {
            uniforms: Buffer::of::<records::View>(gpu, "view of the meshes", 1)?,
            counters: Buffer::of::<ViewCounters>(gpu, "mesh counters", 1)?,
            draws: Buffer::of::<MeshDraw>(gpu, "mesh draws", MAX_EMITTERS as u32)?,
            pairs: Buffer::of::<Pair>(gpu, "mesh pairs", 2 * room)?,
            transforms: Buffer::of::<MeshTransform>(gpu, "mesh transforms", room)?,
            identities: Buffer::of::<[u32; 8]>(
                gpu,
                "mesh identities",
                if gpu.hooked.shade() { room } else { 0 },
            )?,
            room,
        })
    }

    fn named(&self) -> [(&'static str, &Buffer); 6] {
        [
            ("View", &self.uniforms),
            ("ViewCounterBuffer", &self.counters),
            ("MeshDraws", &self.draws),
            ("Pairs", &self.pairs),
            ("MeshTransforms", &self.transforms),
            ("MeshIdentities", &self.identities),
        ]
    }
}

impl Meshes {
    pub fn new(context: &Context, catalog: &Catalog, recipe: &Recipe) -> Result<Self> {
        let shaders = ["mesh_keys.comp", VIEW_SHADERS[0], VIEW_SHADERS[1], "mesh_transforms.comp"];
        let passes = [recipe.target.attachments, recipe.target.opaque_attachments()];
        let has_motion = passes.iter().any(|pass| pass.takes(Output::MotionVectors));
        Ok(Self {
            travels: has_motion.then(|| Travels::new(context, catalog, recipe)).transpose()?,
            gpu: context.gpu.clone(),
            kernels: Kit::new(
                context,
                catalog,
                |kinds| !kinds.meshes.is_empty(),
                shaders,
                recipe.constants(),
            )?,
            pipelines: pipelines::family(context, catalog, recipe)?,
            buffers: None,
            reports: Reports::new(),
            tally: MeshTally::default(),
            has_depth: recipe.target.opaque_attachments().depth_format != vk::Format::UNDEFINED,
        })
    }

    pub fn bytes(&self) -> u64 {
        let travels = self.travels.iter().flat_map(Travels::named);
        Buffer::total_size(self.buffers.iter().flat_map(Buffers::named).chain(travels))
    }

    /// Takes in the reports that have arrived.
    pub fn collect(&mut self) {
        self.reports.collect(&self.gpu, |Arrival { frame, counters, note: room, passes }| {
            let ViewCounters { merged: wanted, pairs: drawn, .. } = counters.unwrap_or_default();
            let dropped = self.tally.dropped + u64::from(wanted.saturating_sub(room));
            self.tally = MeshTally { frame: Some(frame), drawn, wanted, dropped, passes };
        });
    }

    /// Records all that comes before their draws, for a view of these layers.
    ///
    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub unsafe fn record(
        &mut self,
        cmd: vk::CommandBuffer,
        inputs: &mut Inputs,
        uniforms: &Uniforms,
        layers: u32,
    ) -> Result<MeshDraws> {
        self.collect();
        inputs.looks.update(inputs.library)?;
        let players = Player::all(inputs.library, inputs.simulation.playing());
        if players.is_empty() {
            return Ok(MeshDraws::default());
        }
        let expected = inputs.simulation.expected_meshes();
        let most = self.gpu.limits.max_storage_buffer_range / size_of::<MeshTransform>() as u32;
        let room = room_for(expected, self.tally.wanted, most.min(1 << 23));
        let buffers = match &mut self.buffers {
            Some(buffers) if buffers.room >= room => buffers,
            place => place.insert(Buffers::new(&self.gpu, room)?),
        };
        if let Some(travels) = &mut self.travels {
            travels.reserve()?;
        }
        // Without motion vectors, nothing reads the travels.
        let bindings = (inputs.looks.bind(inputs.simulation.drawn_bindings()))
            .with_all(buffers.named())
            .with("Lists", &buffers.pairs)
            .with("SpriteTravels", &buffers.pairs)
            .with_all(self.travels.iter().flat_map(Travels::named));
        let travels =
            self.travels.as_ref().map(|travels| travels.bind(Reading::Plain, &bindings)).transpose()?;
        let [keys, sort, merge, transforms] = self.kernels.bind(&bindings)?;
        let reference = inputs.simulation.reference.to_array();
        let draws = draws_of(&players, &self.pipelines, buffers, &bindings, uniforms.area, reference)?;

        let report = self.reports.begin(&self.gpu, inputs.timed)?;
        let mut recorder = Recorder::new(&self.gpu, cmd, report.timer.as_mut()).within(Stage::Cull);
        // The last frame's draws may still be reading. The validation layer does not miss this barrier where the host's
        // own wait for them.
        recorder.wait(READERS, READERS | Next::UPLOAD);
        let pass = recorder
            .pass("upload meshes")
            .update(&buffers.uniforms, 0, uniforms.bytes())
            .zero(&buffers.counters);
        let mut pass = inputs.looks.upload(pass);
        for player in &players {
            pass = player.mesh.upload(pass).update(
                &buffers.draws,
                player.command_offset(),
                &[command_of(player, self.has_depth)],
            );
        }
        pass.flush(READERS);

        let room = buffers.room;
        let count = room.min(inputs.simulation.bounds().entries).max(1);
        let each = Groups::covering(count, WIDE_GROUP);
        recorder.pass("mesh keys").dispatch(&keys, &MeshKeysPush { room, layers }, each).flush(Next::COMPUTE);
        let lists = Lists::new(count, room, buffers.counters.handle());
        chunk_sort::record(
            &mut recorder,
            [&sort, &merge],
            lists,
            Groups::covering(count, BITONIC_BLOCK),
            Next::COMPUTE,
        );
        recorder.enter(Stage::Cull);
        recorder.pass("mesh transforms").dispatch(&transforms, &reference, each).flush(READERS);
        if let Some(kernel) = &travels {
            Travels::record(&mut recorder, kernel, inputs.simulation, uniforms.lapse, Travellers::Meshes);
        }
        recorder.enter(Stage::Readback);
        report.mail.send(&mut recorder, &buffers.counters, room);
        Ok(draws)
    }
}

/// The GPU fills in the rest. Without depth to test, even opaque meshes must come far ones first.
fn command_of(player: &Player, has_depth: bool) -> MeshDraw {
    let HostMesh { index_count, first_index, vertex_offset } =
        player.host_mesh.unwrap_or(HostMesh::new(player.mesh.index_count));
    let is_far_first = (player.coat() != Coat::Opaque || !has_depth).into();
    MeshDraw { index_count, first_index, vertex_offset, is_far_first, ..MeshDraw::default() }
}

fn draws_of(
    players: &[Player],
    pipelines: &Family<Coat>,
    buffers: &Buffers,
    bindings: &Bindings,
    area: vk::Rect2D,
    reference: [f32; 3],
) -> Result<MeshDraws> {
    let mut draws = MeshDraws::default();
    for player in players {
        let offset = player.command_offset() as u64;
        if player.host_mesh.is_some() {
            draws.for_the_host.push(MeshBatch {
                effect: player.effect,
                emitter: player.emitter.name_at(player.index).into(),
                emitter_index: player.index as u32,
                transforms: buffers.transforms.handle(),
                commands: buffers.draws.handle(),
                command_offset: offset,
            });
            continue;
        }
        let MeshBuffer { buffer, index_count, .. } = player.mesh;
        let kernel = pipelines.bind(player.coat(), &bindings.clone().with("MeshWords", buffer))?;
        let covering = if player.emitter.blend == Blend::Add { 0.0 } else { 1.0 };
        let push = MeshPush { reference, emitter: player.number, first_vertex: *index_count, covering };
        let indices = Some(Indices(buffer.handle(), vk::IndexType::UINT32));
        let vertices = Vertices::Indirect { arguments: buffers.draws.handle(), offset, indices };
        let calls = if player.is_blended() { &mut draws.blended } else { &mut draws.opaque };
        calls.push(DrawCall::new("meshes", kernel, &push, area, vertices));
    }
    Ok(draws)
}
