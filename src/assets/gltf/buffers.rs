//! A glTF file's JSON, and the numbers that its accessors name. The crate's own readers and its validation panic on
//! some broken files, so every index and range is checked here.

use base64::Engine;
use gltf::json::accessor::{ComponentType, Type};
use gltf::json::validation::Checked;
use gltf::json::{self, Accessor, Index, Root};

use super::Beside;

pub(super) type Decoded<T> = Result<T, String>;

/// The extensions that change how triangles are stored. Any other is about materials, lights or textures.
const GEOMETRY_EXTENSIONS: [&str; 4] = [
    "KHR_draco_mesh_compression",
    "EXT_meshopt_compression",
    "KHR_meshopt_compression",
    "KHR_mesh_quantization",
];

pub(super) struct File {
    pub root: Root,
    /// One that cannot be read matters only if triangles are in it.
    buffers: Vec<Decoded<Vec<u8>>>,
}

impl File {
    pub fn open(bytes: &[u8], beside: Beside) -> Decoded<Self> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let length = bytes.get(8..12).and_then(|length| Some(u32::from_le_bytes(length.try_into().ok()?)));
        if bytes.starts_with(b"glTF")
            && length.is_none_or(|length| length < 12 || length as usize > bytes.len())
        {
            return Err("it is not as long as its header says".to_owned());
        }
        let gltf::Gltf { document, mut blob } =
            gltf::Gltf::from_slice_without_validation(bytes).map_err(|error| error.to_string())?;
        let root = document.into_json();
        if !root.asset.version.starts_with("2.") {
            return Err(format!("it is of version {:?}, and only 2 is read", root.asset.version));
        }
        if let Some(name) =
            root.extensions_required.iter().find(|name| GEOMETRY_EXTENSIONS.contains(&name.as_str()))
        {
            return Err(format!("it needs {name}; export it without compression"));
        }
        if root.buffers.len() > 256 {
            return Err(format!("it has {} buffers, and the limit is 256", root.buffers.len()));
        }
        let load = |buffer: &json::Buffer| match &buffer.uri {
            Some(uri) => contents_of(uri, beside),
            None => blob.take().ok_or_else(|| "a buffer has no data".to_owned()),
        };
        Ok(Self { buffers: root.buffers.iter().map(load).collect(), root })
    }

    pub fn get<T>(&self, what: &str, index: Index<T>) -> Decoded<&T>
    where
        Root: json::root::Get<T>,
    {
        self.root.get(index).ok_or_else(|| format!("it names {what} {index}, and has no such"))
    }

    pub fn vectors(&self, index: Index<Accessor>) -> Decoded<Vec<[f32; 3]>> {
        let accessor = self.get("accessor", index)?;
        if form_of(accessor) != Some((Type::Vec3, ComponentType::F32)) {
            return Err(format!("accessor {index} does not hold vectors of three floats"));
        }
        let vector =
            |bytes: &[u8]| std::array::from_fn(|axis| f32::from_bits(little_endian(&bytes[4 * axis..][..4])));
        Ok(self.elements(index, 12)?.map(vector).collect())
    }

    pub fn indices(&self, index: Index<Accessor>) -> Decoded<Vec<u32>> {
        match form_of(self.get("accessor", index)?) {
            Some((Type::Scalar, kind @ (ComponentType::U8 | ComponentType::U16 | ComponentType::U32))) => {
                Ok(self.elements(index, kind.size())?.map(little_endian).collect())
            }
            _ => Err(format!("accessor {index} does not hold indices")),
        }
    }

    /// The bytes of each, which are so many.
    fn elements(&self, index: Index<Accessor>, size: usize) -> Decoded<impl Iterator<Item = &[u8]>> {
        let accessor = self.get("accessor", index)?;
        let Some(view) = accessor.buffer_view.filter(|_| accessor.sparse.is_none()) else {
            return Err(format!("accessor {index} is sparse or empty, which is not read"));
        };
        let view = self.get("buffer view", view)?;
        self.get("buffer", view.buffer)?;
        let buffer = self.buffers[view.buffer.value()].as_ref()?;
        let stride = view.byte_stride.map_or(size, |stride| stride.0.max(size));
        let whole = |number: Option<json::validation::USize64>| {
            number.map_or(Some(0), |number| usize::try_from(number.0).ok())
        };
        let within = || {
            let bytes = buffer.get(whole(view.byte_offset)?..)?.get(..whole(Some(view.byte_length))?)?;
            let length =
                whole(Some(accessor.count))?.checked_sub(1)?.checked_mul(stride)?.checked_add(size)?;
            bytes.get(whole(accessor.byte_offset)?..)?.get(..length)
        };
        let bytes =
            within().ok_or_else(|| format!("accessor {index} is empty, or reaches beyond its buffer"))?;
        Ok(bytes.chunks(stride).map(move |element| &element[..size]))
    }
}

fn form_of(accessor: &Accessor) -> Option<(Type, ComponentType)> {
    match (accessor.type_, accessor.component_type) {
        (Checked::Valid(shape), Checked::Valid(component)) => Some((shape, component.0)),
        _ => None,
    }
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

fn contents_of(uri: &str, beside: Beside) -> Decoded<Vec<u8>> {
    if let Some((_, text)) = uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,")) {
        let unpadded = text.trim_end_matches('=');
        let decoded = base64::engine::general_purpose::STANDARD_NO_PAD.decode(unpadded);
        return decoded.map_err(|error| format!("a buffer is not base64: {error}"));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    if name.contains(':') || name.starts_with('/') {
        return Err(format!(
            "the buffer {:?} is no relative path",
            name.chars().take(100).collect::<String>()
        ));
    }
    beside(&name).map_err(|error| format!("cannot read its buffer {name:?}: {error}"))
}
