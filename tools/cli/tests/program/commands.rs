use crate::support::{Desk, PROGRAM, outcome};

const DOTS: &str = "format = 1\n\
    [[emitter]]\nname = 'near, \"red\"'\nposition = [0, 0, 1]\nbursts = [{ count = 1 }]\nlife = 5\nsize = 2\nsprite = 'square'\ncolor = [0.5, 0, 0, 1]\n\
    [[emitter]]\nposition = [0, 0, 99]\nbursts = [{ count = 1 }]\nlife = 5\n\
    [[emitter]]\nbursts = [{ count = 1 }]\nlife = 5\ndirection = [0, 0, -1]\nspeed = 2\n\
    [preview]\neye = [0, 0, 10]\n";

#[test]
fn render_writes_the_picture_and_the_particles_in_drawing_order() {
    let desk = Desk::new();
    desk.put("dots.toml", DOTS);
    desk.ok("render dots.toml --time 1.1 --fps 4 --size 65x33 --out a.png --dump a.csv --set preview.background=[0,0,1] --validate");
    let image = desk.image("a.png");
    assert_eq!(
        (image.dimensions(), image[(32, 16)].0, image[(0, 0)].0),
        ((65, 33), [188, 0, 0], [0, 0, 255])
    );
    let mut reader = csv::Reader::from_path(desk.path("a.csv")).unwrap();
    assert_eq!(
        reader.headers().unwrap().iter().collect::<Vec<_>>().join(","),
        "x,y,z,vx,vy,vz,age,life,emitter"
    );
    let rows: Vec<([f32; 8], String)> = reader.deserialize().map(Result::unwrap).collect();
    let row = |z, vz, name: &str| ([0.0, 0.0, z, 0.0, 0.0, vz, 1.0, 5.0], name.to_owned());
    assert_eq!(rows, [row(-2.0, -2.0, "2"), row(1.0, 0.0, "near, \"red\""), row(99.0, 0.0, "1")]);
}

#[test]
fn with_no_command_and_no_display_it_renders_the_fountain() {
    let desk = Desk::new();
    desk.ok("");
    assert!(desk.image("fountain.png").pixels().filter(|pixel| pixel[2] > 200).count() > 10_000);
}

#[test]
fn heavy_stress_runs_a_million_on_both_sources_and_two_million_on_a_stream() {
    let desk = Desk::new();
    let two_million = "--set system.source=stream --set system.capacity=2000000 --set emitter.0.rate=fill";
    for (changes, alive) in [
        ("--set system.source=pool", 1_048_576.0),
        ("--set system.source=stream", 1_048_576.0),
        (two_million, 2e6),
    ] {
        let report = desk.json(&format!(
            "stress cone --frames 1 --size 64x36 --set system.draw=points --validate {changes}"
        ));
        assert!((report["alive"].as_f64().unwrap() / alive - 1.0).abs() < 0.005, "{report}");
        assert!(
            report["device"].is_string() && report["memory_bytes"].is_u64() && report["dropped"] == 0,
            "{report}"
        );
        for field in
            ["/frame_ms/median", "/frame_ms/p99", "/stage_ms/simulate", "/stage_ms/sort", "/stage_ms/draw"]
        {
            assert!(report.pointer(field).unwrap().is_f64(), "{field}");
        }
    }
}

#[test]
fn bench_reports_ratios_and_names_the_device() {
    let report = Desk::new().json("bench simulate --scale 0.01 --frames 1 --validate");
    let row = &report["benchmarks"]["simulate"]["rows"][0];
    let number = |key: &str| row[key].as_f64().unwrap();
    assert!(
        report["device"].is_string()
            && (number("ratio") - number("simulate_ms") / number("copy_ms")).abs() < 1e-9,
        "{report}"
    );
}

#[test]
fn check_needs_no_gpu_and_names_file_line_and_key() {
    let desk = Desk::new();
    desk.put("good.toml", DOTS);
    desk.put("bad.toml", "format = 1\n[[emitter]]\nlfe = 2\n");
    let checked = outcome(desk.command("check bad.toml good.toml").env("VK_ICD_FILENAMES", "none"));
    assert_eq!((checked.status, checked.out.as_str()), (2, "good.toml: ok\n"));
    assert!(
        checked.err.contains("bad.toml:3: emitter.0.lfe: unknown key; did you mean `life`?"),
        "{}",
        checked.err
    );
}

#[test]
fn check_takes_any_image_for_an_image_and_names_a_format_that_is_not_read() {
    let desk = Desk::new();
    image::RgbaImage::new(3, 2)
        .save_with_format(desk.path("puff.texture"), image::ImageFormat::WebP)
        .unwrap();
    desk.put("hills.r16", [0xff; 8]);
    assert_eq!(
        desk.ok("check puff.texture hills.r16"),
        "puff.texture: ok, 3x2 pixels\nhills.r16: ok, 2x2 pixels\n"
    );
    desk.put("art.psd", b"8BPS\xff");
    desk.fails("check art.psd", 2, "Photoshop is not read");
}

#[test]
fn the_exit_status_tells_bad_input_from_a_missing_device() {
    let desk = Desk::new();
    desk.fails("render fontain", 2, "fountain");
    desk.fails("render nothing.toml", 2, "nothing.toml: cannot read");
    desk.fails("render fountain --size 0x5", 2, "WIDTHxHEIGHT");
    desk.fails("render fountain --size 99999x5", 2, "would fit");
    desk.fails("render fountain --time nan", 2, "--time");
    desk.fails("render fountain --out nowhere/a.png", 2, "no folder nowhere");
    desk.fails("render fountain --device abacus", 3, "abacus");
    desk.fails("view", 3, "no display");
    for command in ["devices", "render fountain"] {
        let outcome = outcome(desk.command(command).env("VK_ICD_FILENAMES", "none"));
        assert!(outcome.status == 3 && outcome.err.contains("no Vulkan driver"), "{}", outcome.err);
    }
    assert_eq!(desk.json("devices")[0]["lacks"], serde_json::json!([]));
}

#[test]
#[ignore = "slow: tools/test-long runs it"]
fn heavy_every_benchmark_gives_a_table_json_and_a_chart() {
    let desk = Desk::new();
    let text = desk.ok("bench --scale 0.002 --frames 1 --json all.json --charts charts");
    let report: serde_json::Value =
        serde_json::from_slice(&std::fs::read(desk.path("all.json")).unwrap()).unwrap();
    let benchmarks = report["benchmarks"].as_object().unwrap();
    assert_eq!(benchmarks.len(), 18);
    for (name, benchmark) in benchmarks {
        let (rows, title) = (benchmark["rows"].as_array().unwrap(), benchmark["title"].as_str().unwrap());
        let is_measured = |row: &serde_json::Value| {
            row.as_object().unwrap().iter().any(|(key, value)| {
                (key.ends_with("ms") && value.as_f64() > Some(0.0))
                    || (key.ends_with("percent") && value.is_f64())
            })
        };
        assert!(rows.len() >= 2 && rows.iter().all(is_measured) && text.contains(title), "{name}: {rows:?}");
        let chart = std::fs::read_to_string(desk.path(&format!("charts/{name}.svg"))).unwrap();
        assert!(chart.starts_with("<svg") && chart.contains(&title.replace('\'', "&apos;")), "{name}");
    }
    assert!(
        benchmarks["game"]["rows"][4]["pipelines"].as_u64().is_some_and(|count| (20..=36).contains(&count))
    );
    assert!(benchmarks["chart2"]["rows"][0]["fused_ms"].is_f64());
}

#[test]
fn more_passes_leave_less_of_a_fountain_out_of_order() {
    let report = Desk::new().json("bench sortedness --scale 0.1 --frames 2 --validate");
    let disorder =
        |row: usize| report["benchmarks"]["sortedness"]["rows"][row]["plain_percent"].as_f64().unwrap();
    assert!((3.0..30.0).contains(&disorder(0)) && disorder(5) < disorder(0) / 10.0, "{report}");
}

#[test]
fn names_stay_text_in_a_dump() {
    let desk = Desk::new();
    let names = ["=1+1", "two\nlines", "<b>é</b>\\"];
    let emitter = |name| format!("[[emitter]]\nname = {name:?}\nbursts = [{{ count = 1 }}]\n");
    desk.put("names.toml", format!("format = 1\n{}", names.map(emitter).concat()));
    let dump = desk.ok("render names.toml --time 0.1 --size 8x8 --dump -");
    let rows = csv::Reader::from_reader(dump.as_bytes()).into_records();
    assert_eq!(rows.map(|row| row.unwrap()[8].to_owned()).collect::<Vec<_>>(), ["'=1+1", names[1], names[2]]);
}

#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let desk = Desk::new();
    desk.put("a.csv", "old");
    // No file may grow past one block, and going past it is an error and no signal.
    let script =
        format!("trap '' XFSZ; ulimit -f 1; exec {PROGRAM} render fountain --time 0 --size 8x8 --dump a.csv");
    let mut limited = std::process::Command::new("sh");
    let outcome = outcome(
        limited.args(["-c", &script]).current_dir(desk.path("")).env("MESA_SHADER_CACHE_DISABLE", "true"),
    );
    assert!(outcome.status == 1 && outcome.err.contains("cannot write a.csv"), "{}", outcome.err);
    assert_eq!(std::fs::read_to_string(desk.path("a.csv")).unwrap(), "old");
    assert_eq!(desk.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn check_warns_of_an_unsigned_distance_field_until_a_radius_gives_it_a_body() {
    let desk = Desk::new();
    let field =
        |values: [f32; 2]| [&b"VF_F\x02\0\x01\0\x01\0"[..], &values.map(f32::to_le_bytes).concat()].concat();
    desk.put("unsigned.vf", field([0.1, 0.2]));
    desk.put("signed.vf", field([-0.1, 0.2]));
    let sdf = "[[collider]]\ntype = 'sdf'\nfile = 'unsigned.vf'\nmin = [0, 0, 0]\nmax = [0.2, 0.1, 0.1]";
    desk.put("mesh.toml", format!("format = 1\n[[emitter]]\nname = 'dust'\nrate = 1\n{sdf}"));
    let outcome = desk.run("check mesh.toml");
    assert_eq!(outcome.status, 0);
    for words in ["warning: collider.0.file", "\"dust\"", "collision_radius", "0.1 m"] {
        assert!(outcome.err.contains(words), "{}", outcome.err);
    }
    for cure in ["emitter.0.collision_radius=0.1", "collider.0.file=signed.vf", "collider.0.emitters=[]"] {
        assert_eq!(desk.run(&format!("check mesh.toml --set {cure}")).err, "", "{cure}");
    }
    assert!(
        desk.ok("check unsigned.vf").contains("unsigned distances")
            && !desk.ok("check signed.vf").contains("unsigned")
    );
}
