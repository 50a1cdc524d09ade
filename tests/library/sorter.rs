//! The full sorts on a caller's buffer. The two test drivers have subgroups of 4 and of 8.

use spindrift::{PairBuffer, Sorter};
use spindrift_host::{Buffer, Frames, Options, Use, barrier};

use crate::support::{context, open};

#[test]
fn bitonic_and_radix_equal_a_cpu_sort_at_any_count() {
    let (_silence, device) = open(Options::default());
    let context = context(&device);
    let mut sorter = Sorter::new(&context, 70_001).unwrap();
    let mut frames = Frames::new(&device, 1).unwrap();
    let mut random = fastrand::Rng::with_seed(3);
    let counts = [0, 1, 2, 7, 8, 9, 17, 33, 100, 513, 1023, 1024, 1025, 2048, 2049, 5000, 70_001];
    let random_counts: Vec<u32> = (0..20).map(|_| random.u32(..6000)).collect();
    for (count, is_radix) in
        counts.into_iter().chain(random_counts).flat_map(|count| [(count, false), (count, true)])
    {
        // Keys with many ties, and with all bits set; and neighbours that must stay as they are.
        let mask = random.choice([0, 0x8001_0100, 0xff00_00ff]).unwrap();
        let mut expected: Vec<[u32; 2]> = (0..count + 64)
            .map(|_| [!(random.u32(..) & !mask) | random.choice([0, 0, !0]).unwrap(), random.u32(..)])
            .collect();
        let mut buffer = Buffer::holding(&device, &expected).unwrap();
        let mut pairs = PairBuffer::new(buffer.handle(), count);
        pairs.offset = 32 * 8;
        let cmd = frames.begin(&context).unwrap();
        unsafe {
            if is_radix { sorter.cmd_radix(cmd, &pairs) } else { sorter.cmd_bitonic(cmd, &pairs) }.unwrap();
            barrier(&device, cmd, Use::COMPUTE, Use::HOST);
        }
        frames.submit(Default::default()).unwrap();
        frames.finish(&context).unwrap();
        expected[32..32 + count as usize].sort_by_key(|pair| [pair[0], if is_radix { 0 } else { pair[1] }]);
        assert!(buffer.contents::<[u32; 2]>() == expected, "{count} pairs, radix: {is_radix}");
    }
}
