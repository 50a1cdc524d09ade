//! The committed SPIR-V, and just enough reflection to find bindings and constants by name.

use ash::vk;

use super::Shapes;

pub(super) const MODULES: &[(&str, &[u8])] = include!("../../shaders/spirv/index.rs");

pub(super) const HEADER_WORDS: usize = 5;
pub(super) const OP_NAME: u32 = 5;
pub(super) const OP_CAPABILITY: u32 = 17;
const OP_TYPE_IMAGE: u32 = 25;
const OP_TYPE_POINTER: u32 = 32;
const OP_FUNCTION_CALL: u32 = 57;
pub(super) const OP_VARIABLE: u32 = 59;
pub(super) const OP_LOAD: u32 = 61;
const OP_ACCESS_CHAIN: u32 = 65;
const OP_ARRAY_LENGTH: u32 = 68;
pub(super) const OP_DECORATE: u32 = 71;
const DECORATION_SPEC_ID: u32 = 1;
const DECORATION_BINDING: u32 = 33;
const DECORATION_SET: u32 = 34;
/// The descriptor set that hooks read. The library's own is 0.
pub(super) const HOST_SET: u32 = 1;
const CAPABILITY_SHUFFLE: u32 = 65;
const CLASS_UNIFORM: u32 = 2;
const CLASS_STORAGE_BUFFER: u32 = 12;

#[derive(Clone, PartialEq)]
pub(super) struct Binding {
    /// A buffer's block name, also for its texel view, or an image's variable name.
    pub name: String,
    pub number: u32,
    pub kind: vk::DescriptorType,
}

pub(super) struct Module {
    pub words: Vec<u32>,
}

impl Module {
    pub fn built_in(name: &str) -> Self {
        let (_, bytes) =
            MODULES.iter().find(|module| module.0 == name).unwrap_or_else(|| panic!("no shader {name}"));
        Self::from_bytes(bytes)
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { words: bytes.chunks_exact(4).map(|b| u32::from_le_bytes([b[0], b[1], b[2], b[3]])).collect() }
    }

    /// Each opcode, with its operands.
    pub fn instructions(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let mut rest = self.words.get(HEADER_WORDS..).unwrap_or_default();
        std::iter::from_fn(move || {
            let (instruction, after) = rest.split_at_checked((*rest.first()? >> 16) as usize)?;
            rest = after;
            instruction.split_first().map(|(head, operands)| (head & 0xffff, operands))
        })
    }

    /// The operands of each instruction with this opcode.
    fn all(&self, opcode: u32) -> impl Iterator<Item = &[u32]> {
        self.instructions().filter(move |&(found, _)| found == opcode).map(|(_, operands)| operands)
    }

    /// Whether its lanes hand one another values, and so must all be there.
    pub fn shuffles(&self) -> bool {
        self.about(OP_CAPABILITY, CAPABILITY_SHUFFLE).is_some()
    }

    /// The operands that follow `id`, in the first instruction with this opcode that starts with it.
    fn about(&self, opcode: u32, id: u32) -> Option<&[u32]> {
        self.all(opcode).find_map(|operands| operands.strip_prefix(&[id]))
    }

    /// Each id with this decoration, and the decoration's value.
    fn decorated(&self, decoration: u32) -> impl Iterator<Item = (u32, u32)> {
        self.all(OP_DECORATE).filter_map(move |operands| match *operands {
            [id, found, value] if found == decoration => Some((id, value)),
            _ => None,
        })
    }

    pub fn id_of(&self, name: &str) -> Option<u32> {
        self.all(OP_NAME).find(|operands| text(&operands[1..]) == name).map(|operands| operands[0])
    }

    fn name(&self, id: u32) -> String {
        text(self.about(OP_NAME, id).unwrap_or_default())
    }

    /// A shader also declares what it never touches.
    fn is_used(&self, id: u32) -> bool {
        self.instructions().any(|(opcode, operands)| {
            [OP_ACCESS_CHAIN, OP_ARRAY_LENGTH, OP_LOAD, OP_FUNCTION_CALL].contains(&opcode)
                && operands.get(2..).is_some_and(|used| used.contains(&id))
        })
    }

    fn of_the_hosts_set(&self) -> impl Iterator<Item = u32> {
        self.decorated(DECORATION_SET).filter(|&(_, set)| set == HOST_SET).map(|(id, _)| id)
    }

    pub fn reads_the_hosts_set(&self) -> bool {
        self.of_the_hosts_set().any(|id| self.is_used(id))
    }

    /// The bindings in the library's own descriptor set.
    pub fn bindings(&self) -> Vec<Binding> {
        let describe = |(id, number): (u32, u32)| {
            let pointer = self.all(OP_VARIABLE).find(|operands| operands.get(1) == Some(&id))?[0];
            let &[class, pointee] = self.about(OP_TYPE_POINTER, pointer)? else { return None };
            if let Some(name) = self.name(id).strip_suffix("_texels") {
                let kind = vk::DescriptorType::UNIFORM_TEXEL_BUFFER;
                return Some(Binding { name: name.to_owned(), number, kind });
            }
            let (named, kind) = match class {
                CLASS_UNIFORM => (pointee, vk::DescriptorType::UNIFORM_BUFFER),
                CLASS_STORAGE_BUFFER => (pointee, vk::DescriptorType::STORAGE_BUFFER),
                _ if self.about(OP_TYPE_IMAGE, pointee).is_some() => (id, vk::DescriptorType::STORAGE_IMAGE),
                _ => (id, vk::DescriptorType::COMBINED_IMAGE_SAMPLER),
            };
            Some(Binding { name: self.name(named), number, kind })
        };
        let of_the_host: Vec<_> = self.of_the_hosts_set().collect();
        let is_own_and_used = |&(id, _): &(u32, u32)| !of_the_host.contains(&id) && self.is_used(id);
        self.decorated(DECORATION_BINDING).filter(is_own_and_used).filter_map(describe).collect()
    }

    /// The name and id of each specialization constant.
    pub fn constants(&self) -> impl Iterator<Item = (String, u32)> {
        let name = |id, number| Shapes::workgroup_name(number).map_or_else(|| self.name(id), str::to_owned);
        self.decorated(DECORATION_SPEC_ID).map(move |(id, number)| (name(id, number), number))
    }
}

fn text(words: &[u32]) -> String {
    words.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0).map(char::from).collect()
}

#[test]
fn no_array_is_sized_by_a_specialization_constant_which_metal_refuses() {
    let type_array = 28;
    let constant = 43;
    for (shader, _) in MODULES {
        let module = Module::built_in(shader);
        let fixed: Vec<u32> = module.all(constant).map(|operands| operands[1]).collect();
        assert!(module.all(type_array).all(|array| fixed.contains(&array[2])), "{shader}");
    }
}

#[cfg(test)]
pub(super) struct Struct {
    pub name: String,
    pub fields: Vec<(String, u32)>,
    pub stride: Option<u32>,
}

#[cfg(test)]
impl Module {
    /// Every struct that is laid out in memory.
    pub fn structs(&self) -> Vec<Struct> {
        let member_name = 6;
        let runtime_array = 29;
        let type_struct = 30;
        let member_decorate = 72;
        let array_stride = 6;
        let offset = 35;
        let describe = |id: u32| Struct {
            name: self.name(id),
            fields: (self.all(member_decorate).filter(|o| o[0] == id && o[2] == offset))
                .map(|o| (text(&self.all(member_name).find(|name| name[..2] == o[..2]).unwrap()[2..]), o[3]))
                .collect(),
            stride: (self.all(runtime_array).find(|array| array[1] == id))
                .map(|array| self.decorated(array_stride).find(|stride| stride.0 == array[0]).unwrap().1),
        };
        self.all(type_struct).map(|operands| describe(operands[0])).filter(|s| !s.fields.is_empty()).collect()
    }
}
