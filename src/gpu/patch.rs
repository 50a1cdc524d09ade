//! The few changes to a module that no specialization constant can make.

use super::spirv::{HEADER_WORDS, Module, OP_CAPABILITY, OP_DECORATE, OP_LOAD, OP_NAME, OP_VARIABLE};

const OP_UNDEFINED: u32 = 1;
const OP_EXTENSION: u32 = 10;
const OP_ENTRY_POINT: u32 = 15;
const OP_EXECUTION_MODE: u32 = 16;
const OP_STORE: u32 = 62;
const DECORATION_LOCATION: u32 = 30;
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

    /// Gives an input or an output another location, if the module has it.
    pub fn relocate(&mut self, variable: &str, location: u32) {
        let Some(id) = self.id_of(variable) else { return };
        self.rewrite(|out, opcode, operands| match (opcode, operands) {
            (OP_DECORATE, &[on, DECORATION_LOCATION, _]) if on == id => {
                out.put(opcode, &[id, DECORATION_LOCATION, location])
            }
            _ => out.put(opcode, operands),
        });
    }

    /// Takes out an input or an output that is only ever read or written whole, if the module has it.
    pub fn remove(&mut self, variable: &str) {
        let Some(id) = self.id_of(variable) else { return };
        self.rewrite(|out, opcode, operands| match (opcode, operands) {
            (OP_NAME | OP_DECORATE | OP_STORE, &[on, ..]) | (OP_VARIABLE, &[_, on, ..]) if on == id => {}
            (OP_LOAD, &[kind, result, from, ..]) if from == id => out.put(OP_UNDEFINED, &[kind, result]),
            (OP_ENTRY_POINT, _) => {
                // The stage, the function and two words of "main" come before the variables.
                let (head, variables) = operands.split_at(4);
                let kept: Vec<_> =
                    head.iter().chain(variables.iter().filter(|&&other| other != id)).copied().collect();
                out.put(opcode, &kept);
            }
            _ => out.put(opcode, operands),
        });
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
