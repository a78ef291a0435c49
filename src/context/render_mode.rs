//! Feedback and selection.

use super::Context;
use super::command::Effect;
use crate::base::Result;
use crate::geometry::{FeedbackToken, FeedbackType};
use crate::state::limits::MAX_NAME_STACK_DEPTH;

tokens! {
    /// What becomes of primitives.
    pub enum RenderMode {
        /// They are drawn.
        Render = 0x1C00 as "GL_RENDER",
        /// They are described.
        Feedback = 0x1C01 as "GL_FEEDBACK",
        /// They are tested against the view volume.
        Select = 0x1C02 as "GL_SELECT",
    }
}

/// What a context recorded in the mode that it has just left.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Recorded {
    /// What `glRenderMode` returns: the number of feedback values or of hit records, or -1 if they did not all fit.
    pub count: i32,
    /// Records that each start with a [`FeedbackToken`].
    pub feedback: Vec<f32>,
    /// For each hit: the number of names, the least and the greatest depth, and the names.
    pub selection: Vec<u32>,
}

/// Records grow as they come, so a larger buffer than this would only let them fill the memory.
const MAX_RECORDED_VALUES: usize = 1 << 26;

impl Context {
    /// Sets how many values feedback may record, and what it tells of each vertex.
    #[doc(alias = "glFeedbackBuffer")]
    pub fn feedback_buffer(&mut self, capacity: u32, ty: FeedbackType) -> Result {
        self.at_once("FeedbackBuffer", |gl| {
            ensure!(gl.render_mode != RenderMode::Feedback, InvalidOperation, "feedback is under way");
            (gl.feedback.capacity, gl.feedback.ty) = (Some(MAX_RECORDED_VALUES.min(capacity as usize)), ty);
            Ok(())
        })
    }

    /// Sets how many values selection may record.
    #[doc(alias = "glSelectBuffer")]
    pub fn select_buffer(&mut self, capacity: u32) -> Result {
        self.at_once("SelectBuffer", |gl| {
            ensure!(gl.render_mode != RenderMode::Select, InvalidOperation, "selection is under way");
            gl.selection.capacity = Some(MAX_RECORDED_VALUES.min(capacity as usize));
            Ok(())
        })
    }

    /// Enters a mode, and returns what the one before recorded.
    #[doc(alias = "glRenderMode")]
    pub fn render_mode(&mut self, mode: RenderMode) -> Result<Recorded> {
        self.at_once("RenderMode", |gl| {
            let has_buffer = match mode {
                RenderMode::Render => true,
                RenderMode::Feedback => gl.feedback.capacity.is_some(),
                RenderMode::Select => gl.selection.capacity.is_some(),
            };
            ensure!(has_buffer, InvalidOperation, "{mode:?} has no buffer yet");
            gl.render_mode = mode;
            let Self { feedback, selection, .. } = gl;
            selection.close_record();
            selection.names.clear();
            let count = feedback.values.len() as i32 + std::mem::take(&mut selection.hits) as i32;
            let overflowed = std::mem::take(&mut feedback.overflowed) | std::mem::take(&mut selection.overflowed);
            Ok(Recorded {
                count: if overflowed { -1 } else { count },
                feedback: std::mem::take(&mut feedback.values),
                selection: std::mem::take(&mut selection.records),
            })
        })
    }

    /// Puts a marker into the feedback.
    #[doc(alias = "glPassThrough")]
    pub fn pass_through(&mut self, marker: f32) -> Result {
        self.compiled("PassThrough", Effect::Other, move |gl| {
            if gl.render_mode == RenderMode::Feedback {
                gl.feedback.write_token(FeedbackToken::PassThrough);
                gl.feedback.write(&[marker]);
            }
            Ok(())
        })
    }

    /// Empties the name stack. This and the other name commands act only during selection.
    #[doc(alias = "glInitNames")]
    pub fn init_names(&mut self) -> Result {
        self.change_names("InitNames", |_| Ok(0), None)
    }

    /// Replaces the top of the name stack.
    #[doc(alias = "glLoadName")]
    pub fn load_name(&mut self, name: u32) -> Result {
        let kept =
            |depth: usize| depth.checked_sub(1).ok_or_else(|| error!(InvalidOperation, "the name stack is empty"));
        self.change_names("LoadName", kept, Some(name))
    }

    /// Pushes a name.
    #[doc(alias = "glPushName")]
    pub fn push_name(&mut self, name: u32) -> Result {
        let kept = |depth: usize| {
            ensure!(depth < MAX_NAME_STACK_DEPTH, StackOverflow, "the name stack holds {MAX_NAME_STACK_DEPTH} names");
            Ok(depth)
        };
        self.change_names("PushName", kept, Some(name))
    }

    /// Pops a name.
    #[doc(alias = "glPopName")]
    pub fn pop_name(&mut self) -> Result {
        self.change_names(
            "PopName",
            |depth| depth.checked_sub(1).ok_or_else(|| error!(StackUnderflow, "the name stack is empty")),
            None,
        )
    }

    /// Keeps as many names as `kept` says for the present depth, and then pushes one.
    fn change_names(&mut self, call: &'static str, kept: fn(usize) -> Result<usize>, pushed: Option<u32>) -> Result {
        self.compiled(call, Effect::Other, move |gl| {
            if gl.render_mode == RenderMode::Select {
                let kept = kept(gl.selection.names.len())?;
                gl.selection.close_record();
                gl.selection.names.truncate(kept);
                gl.selection.names.extend(pushed);
            }
            Ok(())
        })
    }
}
