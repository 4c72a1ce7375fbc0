//! An obligation may need the types of several subjects, some inside a closure and some outside it.
//!
//! Naming an outer variable in the closure would change what it captures. So the obligation stands in the innermost
//! frame, and each outer subject gets a stand-in at the start of that frame, which has its type but captures nothing.

use super::report::{Anchor, Condition, Frame, FrameId, Loss, Report, Subject, SubjectId};

impl Report {
    /// Makes the loss name only subjects of one frame, and says whether it can then be asked.
    pub(super) fn unite(&mut self, loss: &mut Loss) -> bool {
        // A frame is numbered after those around it.
        let mut frame = self.subjects[loss.subject].frame;
        for id in loss.witnesses() {
            frame = frame.max(self.subjects[id].frame);
        }
        let mut can_be_asked = true;
        let mut bring = |id: &mut SubjectId| match self.seen_from(frame, *id) {
            Some(seen) => *id = seen,
            None => can_be_asked = false,
        };
        bring(&mut loss.subject);
        for calls in &mut loss.unless {
            calls.iter_mut().for_each(&mut bring);
        }
        loss.conditions.iter_mut().filter_map(Condition::witness).for_each(&mut bring);
        can_be_asked
    }

    /// A subject of `frame` with the type of `id`.
    fn seen_from(&mut self, frame: FrameId, id: SubjectId) -> Option<SubjectId> {
        let (subject, Frame { start, parent, seen, .. }) = (&self.subjects[id], &self.frames[frame]);
        if subject.frame >= frame {
            return (subject.frame == frame && subject.anchor != Anchor::Nowhere).then_some(id);
        } else if *start == Anchor::Nowhere || seen.contains_key(&id) {
            return seen.get(&id).copied();
        }
        let (variable, outer) = match subject.capture {
            Some((by, of)) if by == frame => (subject.variable.clone(), of),
            _ => (None, id),
        };
        let inside = Subject { variable, ..Subject::new(*start, frame) };
        let outside = Some(self.seen_from(*parent, outer)?);
        let stand_in = self.subjects.push(Subject { outside, ..inside });
        self.frames[frame].seen.insert(id, stand_in);
        Some(stand_in)
    }
}
