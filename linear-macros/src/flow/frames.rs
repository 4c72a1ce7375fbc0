//! Brings together the subjects of one obligation, when some stand outside the closure that others are in.

use super::{Anchor, Condition, Loss, Report, Subject, SubjectId};

impl Report {
    /// Makes the loss name only subjects of one frame, and says whether it can then be asked.
    pub(super) fn unite(&mut self, loss: &mut Loss) -> bool {
        // A frame is numbered after those around it.
        let mut frame = self.subjects[loss.subject].frame;
        for id in loss.witnesses() {
            frame = frame.max(self.subjects[id].frame);
        }
        let is_named = self.subjects[loss.subject].captured_in == Some(frame);
        let (count, mut can_be_asked) = (self.subjects.len(), true);
        let mut bring = |id: &mut SubjectId, is_named| match self.seen_from(frame, *id, is_named) {
            Some(seen) => *id = seen,
            None => can_be_asked = false,
        };
        bring(&mut loss.subject, is_named);
        for calls in &mut loss.unless {
            calls.iter_mut().for_each(|call| bring(call, false));
        }
        for condition in &mut loss.conditions {
            if let Condition::Future(id) | Condition::StdReceiver(id) = condition {
                bring(id, false);
            }
        }
        if !can_be_asked {
            self.subjects.truncate(count);
        }
        can_be_asked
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
