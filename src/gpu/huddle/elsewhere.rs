//! Other systems leave the driver's threads alone.

pub struct Census;

impl Census {
    pub fn start() -> Self {
        Self
    }

    pub fn mark<T>(&self, open: impl FnOnce() -> T) -> T {
        open()
    }

    pub fn finish(self) -> Huddle {
        Huddle::default()
    }
}

#[derive(Default)]
pub struct Huddle {}

impl Huddle {
    pub fn gather(&mut self) {}

    pub fn scatter(&mut self) {}
}
