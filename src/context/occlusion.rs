//! Occlusion queries.

use super::Context;
use super::command::Effect;
use super::share::Names;
use super::targets::require;
use crate::base::{Result, Value};
use crate::gpu::Tally;

tokens! {
    /// What [`Context::get_query`] reads.
    pub enum QueryTargetName {
        CounterBits = 0x8864 as "GL_QUERY_COUNTER_BITS",
        CurrentQuery = 0x8865 as "GL_CURRENT_QUERY",
    }

    /// What [`Context::get_query_object`] reads.
    pub enum QueryObjectName {
        /// The number of samples that passed. Asking waits for the GPU.
        Result = 0x8866 as "GL_QUERY_RESULT",
        /// Whether asking for the result would not wait.
        ResultAvailable = 0x8867 as "GL_QUERY_RESULT_AVAILABLE",
    }
}

#[derive(Default)]
pub(super) struct Queries {
    names: Names<Tally>,
    active: Option<u32>,
}

impl Queries {
    /// The tally of a query that has ended.
    pub fn ended(&self, query: u32) -> Result<&Tally> {
        ensure!(self.active != Some(query), InvalidOperation, "query {query} is still active");
        self.names.get(query).ok_or_else(|| error!(InvalidOperation, "{query} is no query's name"))
    }
}

impl Context {
    /// Reserves unused query names.
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenQueries", |gl| Ok(gl.queries.names.reserve(count)?.collect()))
    }

    /// Deletes queries. The active one ends first. Unknown names are ignored.
    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteQueries", |gl| {
            if gl.queries.active.is_some_and(|active| names.contains(&active)) {
                gl.finish_query()?;
            }
            names.iter().for_each(|&name| drop(gl.queries.names.remove(name)));
            Ok(())
        })
    }

    /// Whether a name is that of a query, which it becomes when it is first begun.
    #[doc(alias = "glIsQuery")]
    pub fn is_query(&self, name: u32) -> Result<bool> {
        self.inspect("IsQuery", |gl| Ok(gl.queries.names.get(name).is_some()))
    }

    /// Starts to count the samples that pass the depth test.
    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, name: u32) -> Result {
        self.compiled("BeginQuery", Effect::Setup, move |gl| {
            ensure!(name != 0, InvalidOperation, "0 cannot name a query");
            ensure!(gl.queries.active.is_none(), InvalidOperation, "another query is active");
            gl.renderer()?.begin_counting()?;
            *gl.queries.names.slot(name) = Some(Tally::default());
            gl.queries.active = Some(name);
            Ok(())
        })
    }

    /// Stops counting.
    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self) -> Result {
        self.compiled("EndQuery", Effect::Other, Self::finish_query)
    }

    fn finish_query(&mut self) -> Result {
        let name = self.queries.active.take().ok_or_else(|| error!(InvalidOperation, "no query is active"))?;
        self.drawing.invalidate();
        *self.queries.names.slot(name) = Some(self.renderer()?.end_counting()?);
        Ok(())
    }

    /// The width of the counter, or the name of the active query.
    #[doc(alias = "glGetQueryiv")]
    pub fn get_query(&self, name: QueryTargetName) -> Result<Value> {
        self.inspect("GetQuery", |gl| {
            Ok(match name {
                QueryTargetName::CounterBits => u32::BITS.into(),
                QueryTargetName::CurrentQuery => gl.queries.active.unwrap_or(0).into(),
            })
        })
    }

    /// The result of a query that has ended, or whether it is known yet as 0 or 1.
    #[doc(alias("glGetQueryObjectiv", "glGetQueryObjectuiv"))]
    pub fn get_query_object(&mut self, query: u32, name: QueryObjectName) -> Result<u32> {
        self.at_once("GetQueryObject", |gl| {
            let tally = gl.queries.ended(query)?;
            let total = require(&mut gl.renderer)?.total(tally, name == QueryObjectName::Result)?;
            Ok(if name == QueryObjectName::Result { total.unwrap_or(0) } else { total.is_some().into() })
        })
    }
}
