//! A view's meshes, which the host prepares and draws apart from its sprites.

use ash::vk;

use super::{PreparedMeshes, View};
use crate::draw::job::Inputs;
use crate::draw::meshes::{MeshBatch, MeshDraws, Player};
use crate::draw::uniforms::Uniforms;
use crate::gpu::{DrawCall, Recorder, Stage};
use crate::kinds::Bucket;
use crate::{Error, Result};

impl View {
    /// # Safety
    /// As for [`System::cmd_prepare_meshes`](crate::System::cmd_prepare_meshes).
    pub unsafe fn prepare_meshes(&mut self, cmd: vk::CommandBuffer, mut inputs: Inputs) -> Result<()> {
        self.meshes = None;
        let mut draws = MeshDraws::default();
        let has_meshes = inputs.simulation.playing().emitters_in(Bucket::MESHES).next().is_some();
        if has_meshes && inputs.simulation.has_run && !self.target.is_empty() {
            let uniforms = self.uniforms(&inputs)?;
            draws = self.renderer.meshes.record(cmd, &mut inputs, &uniforms, self.outlook.layers)?;
        }
        self.meshes = Some(PreparedMeshes { frame: self.gpu.frame(), draws, is_stale: false });
        Ok(())
    }

    /// The draws of the blended meshes. A host with no opaque meshes need not have prepared them.
    ///
    /// # Safety
    /// As for [`System::cmd_prepare`](crate::System::cmd_prepare).
    pub(super) unsafe fn blended_meshes(
        &mut self,
        cmd: vk::CommandBuffer,
        inputs: &mut Inputs,
        uniforms: &Uniforms,
    ) -> Result<Vec<DrawCall>> {
        if let Some(meshes) = &mut self.meshes
            && meshes.frame == self.gpu.frame()
            && !std::mem::replace(&mut meshes.is_stale, true)
        {
            return Ok(std::mem::take(&mut meshes.draws.blended));
        }
        if !Player::all(inputs.library, inputs.simulation.playing()).iter().any(Player::is_blended) {
            return Ok(Vec::new());
        }
        self.meshes = None;
        let mut draws = self.renderer.meshes.record(cmd, inputs, uniforms, self.outlook.layers)?;
        let blended = std::mem::take(&mut draws.blended);
        self.meshes = Some(PreparedMeshes { frame: self.gpu.frame(), draws, is_stale: true });
        Ok(blended)
    }

    fn prepared_meshes(&self) -> Result<&MeshDraws> {
        let current = self.meshes.as_ref().filter(|meshes| meshes.frame == self.gpu.frame());
        let problem =
            || Error::Argument("call cmd_prepare_meshes for this view first, in the same frame".to_owned());
        current.map(|meshes| &meshes.draws).ok_or_else(problem)
    }

    pub fn mesh_batches(&self) -> Result<&[MeshBatch]> {
        Ok(&self.prepared_meshes()?.for_the_host)
    }

    /// # Safety
    /// As for [`System::cmd_draw_meshes`](crate::System::cmd_draw_meshes).
    pub unsafe fn draw_meshes(&self, cmd: vk::CommandBuffer) -> Result<()> {
        let calls = &self.prepared_meshes()?.opaque;
        if !calls.is_empty() {
            let mut recorder = Recorder::new(&self.gpu, cmd, None).within(Stage::Draw);
            calls.iter().for_each(|call| recorder.pass(call.label).draw(call).end());
        }
        Ok(())
    }
}
