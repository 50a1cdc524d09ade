//! Effects and images that come from the host's memory.

use std::collections::HashMap;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

use ash::vk;
use spindrift_c::*;

use crate::host::*;

/// A TGA file of one green pixel.
const GREEN: &[u8] = b"\0\0\x02\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x18\0\0\xff\0";

unsafe extern "C" fn read(
    archive: *mut c_void,
    path: *const c_char,
    bytes: *mut *const c_void,
    length: *mut usize,
) -> VkBool32 {
    let archive = &*archive.cast::<HashMap<&str, &[u8]>>();
    let Some(file) = archive.get(CStr::from_ptr(path).to_str().unwrap()) else { return 0 };
    bytes.write(file.as_ptr().cast());
    length.write(file.len());
    1
}

#[test]
fn a_reader_serves_an_effect_and_the_files_that_it_names() {
    let effect = |path: &str| format!("format = 1\n[[emitter]]\n{ONE}sprite = {{ file = '{path}' }}");
    let (whole, broken) = (effect(r"..\images\green.tga"), effect("absent.tga"));
    let mut archive = HashMap::from([
        ("pak/effects/whole.toml", whole.as_bytes()),
        ("pak/effects/broken.toml", broken.as_bytes()),
        ("pak/images/green.tga", GREEN),
    ]);
    let overrides = [c"emitter.0.size=2".as_ptr()];
    let options = SpindriftLoadOptions {
        read_file: Some(read),
        user_data: (&raw mut archive).cast(),
        override_count: 1,
        overrides: overrides.as_ptr(),
        ..Default::default()
    };
    unsafe {
        let mut file = null_mut();
        let status = spindrift_file_load_with(c"pak/effects/broken.toml".as_ptr(), &options, &mut file);
        fails(status, SpindriftStatus::BadEffect, "absent.tga");
        // The disk has this one.
        let status = spindrift_file_load_with(c"Cargo.toml".as_ptr(), &options, &mut file);
        fails(status, SpindriftStatus::BadEffect, "the host's reader has no such file");
        let text = effect("pak/images/green.tga");
        ok(spindrift_file_parse_with(text.as_ptr().cast(), text.len(), &options, &mut file));
        spindrift_file_destroy(file);

        ok(spindrift_file_load_with(c"pak/effects/whole.toml".as_ptr(), &options, &mut file));
        let mut host = Host::new(SpindriftSource::Pool);
        host.play(host.add_file(file), at([0.0, 0.0, 0.5]));
        host.frame();
        assert_eq!(host.color_at(0.6, 0.6), [0, 255, 0]);
    }
}

#[test]
fn a_sprite_takes_pixels_from_memory_and_images_that_are_missing_are_named() {
    let emitter = |keys: &str| format!("[[emitter]]\n{ONE}size = 0.5\n{keys}\n");
    let text = emitter("sprite = { image = 'pixels', rows = 2, frame = 1 }\nposition = [-0.5, 0, 0]")
        + &emitter("sprite = { image = 'lent' }\nposition = [0.5, 0, 0]");
    // A red row and a blue one, with a gap between them.
    let pixels: [u8; 12] = [0, 0, 255, 255, 9, 9, 9, 9, 255, 0, 0, 255];
    let image = SpindriftImageDesc {
        format: vk::Format::B8G8R8A8_SRGB.as_raw(),
        width: 1,
        height: 2,
        row_pitch: 8,
        pixels: pixels.as_ptr().cast(),
        ..Default::default()
    };
    unsafe {
        let file = parse(&text);
        for (name, image, words) in [
            (c"other", image, "no sprite of the file has the image \"other\""),
            (c"pixels", SpindriftImageDesc { row_pitch: 3, ..image }, "row_pitch"),
            (c"pixels", SpindriftImageDesc { width: 0, ..image }, "0x2"),
            (c"pixels", SpindriftImageDesc { format: vk::Format::R8_UNORM.as_raw(), ..image }, "R8_UNORM"),
        ] {
            fails(spindrift_file_set_image(file, name.as_ptr(), &image), SpindriftStatus::BadArgument, words);
        }
        ok(spindrift_file_set_image(file, c"pixels".as_ptr(), &image));
        let mut host = Host::new(SpindriftSource::Pool);
        let system = host.system;
        let missing = |capacity| {
            let (mut names, mut count) = ([1_u8; 16], 9);
            ok(spindrift_missing_images(system, names.as_mut_ptr().cast(), capacity, &mut count));
            (CStr::from_bytes_until_nul(&names).unwrap().to_str().unwrap().to_owned(), count)
        };
        host.play(host.add_file(file), at([0.0, 0.0, 0.5]));
        host.frame();
        assert_eq!([host.color_at(-0.5, 0.0), host.color_at(0.5, 0.0)], [[0, 0, 255], [0; 3]]);
        assert_eq!([missing(6), missing(5)], [("lent\n".to_owned(), 1), (String::new(), 1)]);

        let red = host.image(vk::Format::R8G8B8A8_UNORM, [1.0, 0.0, 0.0, 1.0]);
        ok(spindrift_set_image(system, c"lent".as_ptr(), red, READ_ONLY));
        host.frame();
        assert_eq!((host.color_at(0.5, 0.0), missing(16)), ([255, 0, 0], (String::new(), 0)));
    }
}
