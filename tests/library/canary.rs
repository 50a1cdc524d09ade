//! A clean validation run means something only if the layer can see a missing barrier.

use spindrift_host::{CopyKernel, Frames, Options, Use, barrier};

use crate::support::{context, open};

#[test]
fn the_layer_reports_a_barrier_left_out_between_two_dispatches() {
    let (_silence, device) = open(Options::default());
    let context = context(&device);
    for flushed in [true, false] {
        let kernel = CopyKernel::new(&device, 256, 16, [1, 64]).unwrap();
        let mut frames = Frames::new(&device, 1).unwrap();
        let cmd = frames.begin(&context).unwrap();
        unsafe {
            kernel.record(cmd);
            if flushed {
                barrier(&device, cmd, Use::COMPUTE, Use::COMPUTE);
            }
            kernel.record(cmd);
        }
        frames.submit(Default::default()).unwrap();
        frames.finish(&context).unwrap();
        let messages = device.instance.take_messages();
        assert_eq!(messages.iter().any(|message| message.contains("SYNC-HAZARD")), !flushed, "{messages:?}");
    }
}
