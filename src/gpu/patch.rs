//! The few changes to a module that no specialization constant can make.

use super::spirv::{HEADER_WORDS, Module, OP_CAPABILITY};

const OP_EXTENSION: u32 = 10;
const OP_ENTRY_POINT: u32 = 15;
const OP_EXECUTION_MODE: u32 = 16;
const MODE_SUBGROUP_UNIFORM_CONTROL_FLOW: u32 = 4421;

struct Writer(Vec<u32>);

impl Writer {
    fn put(&mut self, opcode: u32, operands: &[u32]) {
        self.0.push((operands.len() as u32 + 1) << 16 | opcode);
        self.0.extend_from_slice(operands);
    }
}

impl Module {
    /// Gives `edit` each instruction, for which it writes any number.
    fn rewrite(&mut self, mut edit: impl FnMut(&mut Writer, u32, &[u32])) {
        let mut out = Writer(self.words[..HEADER_WORDS].to_vec());
        self.instructions().for_each(|(opcode, operands)| edit(&mut out, opcode, operands));
        self.words = out.0;
    }

    /// Asks that a subgroup's lanes meet again after each branch. A device without the feature would refuse the module.
    pub fn require_uniform_control_flow(&mut self) {
        let name: Vec<u32> = bytemuck::pod_collect_to_vec(b"SPV_KHR_subgroup_uniform_control_flow\0\0\0");
        let mut has_extension = false;
        self.rewrite(|out, opcode, operands| {
            if opcode != OP_CAPABILITY && !std::mem::replace(&mut has_extension, true) {
                out.put(OP_EXTENSION, &name);
            }
            out.put(opcode, operands);
            if let (OP_ENTRY_POINT, &[_, function, ..]) = (opcode, operands) {
                out.put(OP_EXECUTION_MODE, &[function, MODE_SUBGROUP_UNIFORM_CONTROL_FLOW]);
            }
        });
    }
}
