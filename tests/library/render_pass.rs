use spindrift::Step;
use spindrift::ash::{self, vk};
use spindrift_host::{Own, Rig, Use, barrier};

/// A classic render pass on a rig's colour image.
pub struct RenderPass {
    framebuffer: Own<vk::Framebuffer>,
    pub pass: Own<vk::RenderPass>,
}

impl RenderPass {
    pub fn new(rig: &Rig) -> Self {
        let (device, desc, layout) =
            (&rig.device, rig.canvas.desc, vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL);
        let attachment = vk::AttachmentDescription::default().format(desc.color_format).samples(desc.samples);
        let attachments = [attachment.initial_layout(layout).final_layout(layout)];
        let color = [vk::AttachmentReference { attachment: 0, layout }];
        let subpasses = [vk::SubpassDescription::default().color_attachments(&color)];
        let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
        let pass = unsafe { device.raw.create_render_pass(&info, None) };
        let pass = Own::new(device, pass, ash::Device::destroy_render_pass).unwrap();
        let views = [rig.canvas.color.view.handle];
        let info = vk::FramebufferCreateInfo::default().render_pass(pass.handle).attachments(&views);
        let info = info.width(desc.extent.width).height(desc.extent.height).layers(1);
        let framebuffer = unsafe { device.raw.create_framebuffer(&info, None) };
        Self { framebuffer: Own::new(device, framebuffer, ash::Device::destroy_framebuffer).unwrap(), pass }
    }

    /// Takes a step, draws it in this pass, and waits.
    pub fn draw(&self, rig: &mut Rig, dt: f32) {
        let drawn = rig.submit(|rig, cmd| unsafe {
            rig.system.cmd_simulate(cmd, &Step::new(dt))?;
            rig.system.cmd_prepare(cmd, rig.view, &rig.camera(), None)?;
            rig.canvas.scene(cmd, || {});
            barrier(&rig.device, cmd, Use::COLOR, Use::COLOR);
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(self.pass.handle)
                .framebuffer(self.framebuffer.handle);
            let begin = begin.render_area(rig.canvas.desc.extent.into());
            rig.device.raw.cmd_begin_render_pass(cmd, &begin, vk::SubpassContents::INLINE);
            rig.system.cmd_draw(cmd, rig.view)?;
            rig.device.raw.cmd_end_render_pass(cmd);
            Ok(())
        });
        drawn.and_then(|()| rig.finish()).unwrap();
    }
}
