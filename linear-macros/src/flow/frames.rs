//! Brings together the subjects of one obligation, when some stand outside the closure that others are in.

use super::{Anchor, Condition, Loss, Report, Subject, SubjectId};

impl Report {
    /// Makes the loss name only subjects of one frame, and says whether it can then be asked.
    pub(super) fn unite(&mut self, loss: &mut Loss) -> bool {
        // A frame is numbered after those around it.
        let frame =
            loss.witnesses().fold(self.subjects[loss.subject].frame, |frame, id| frame.max(self.subjects[id].frame));
        let name = self.subjects[loss.subject].captured_in == Some(frame);
        let mut bring =
            |id: &mut SubjectId, is_named| self.seen_from(frame, *id, is_named).map(|seen| *id = seen).is_some();
        bring(&mut loss.subject, name)
            && loss.unless.iter_mut().flatten().all(|call| bring(call, false))
            && loss.conditions.iter_mut().all(|condition| match condition {
                Condition::Future(id) | Condition::StdReceiver(id) => bring(id, false),
                _ => true,
            })
    }

    /// A subject of `frame` with the type of `id`. `is_named` if the frame captures its variable.
    fn seen_from(&mut self, frame: usize, id: SubjectId, is_named: bool) -> Option<SubjectId> {
        let subject = &self.subjects[id];
        if subject.frame >= frame {
            return (subject.frame == frame && subject.anchor != Anchor::Nowhere).then_some(id);
        }
        let (variable, start) = (subject.variable.clone().filter(|_| is_named), self.frames[frame].start);
        let outside = Some(self.seen_from(self.frames[frame].parent, id, is_named)?);
        self.subjects.push(Subject { variable, outside, ..Subject::new(start, frame) });
        (start != Anchor::Nowhere).then_some(self.subjects.len() - 1)
    }
}
