//! Bindings that are linear by their attribute.
use super::Generator;
use super::copies::checked_only;
use super::types::Type;

impl Generator<'_> {
    /// A foreign type, and the attribute for its binding.
    pub fn foreign(&mut self) -> (Type, String) {
        let (has_consumer, allows_error) = (!self.random.one_in(3), self.random.one_in(3));
        let attribute = match (has_consumer, allows_error) {
            (false, false) => "#[linear] ",
            (false, true) => "#[linear(allow(error))] ",
            (true, false) => "#[linear(consumed_by(finish))] ",
            (true, true) => "#[linear(consumed_by(finish), allow(error))] ",
        };
        (Type::Foreign { has_consumer, allows_error }, checked_only(attribute))
    }

    /// Makes a foreign value, or moves one of this block to a binding with no attribute.
    pub fn foreign_binding(&mut self) -> String {
        let (name, base) = (self.name(), self.innermost().base);
        let held = self
            .choose(|g, index| index >= base && g.is_whole(index) && matches!(g.place(index).ty, Type::Foreign { .. }));
        let (ty, attribute, value) = match held {
            Some(index) => (self.place(index).ty.clone(), String::new(), self.take(index)),
            None => {
                let (ty, attribute) = self.foreign();
                (ty.clone(), attribute, ty.fresh())
            }
        };
        self.declare(&name, &ty, true);
        format!("{attribute}let {name} = {value};\n")
    }
}
