//! The elements of array draws.

use texenv::{Indices, Result};

use super::arguments::{size, token, values};

#[inline]
pub fn indices(count: i32, ty: u32, at: *const u8) -> Result<Indices<'static>> {
    Ok(Indices::At { offset: at.expose_provenance(), count: size(count)?, ty: token(ty)? })
}

/// # Safety
/// Both pointers are null or have `n` values.
pub unsafe fn ranges(firsts: *const i32, counts: *const i32, n: i32) -> Result<Vec<(u32, u32)>> {
    // SAFETY: the caller's promise.
    let (firsts, counts) = unsafe { (values(firsts, n)?, values(counts, n)?) };
    firsts.iter().zip(counts.iter()).map(|(&first, &count)| Ok((size(first)?, size(count)?))).collect()
}

/// # Safety
/// Both pointers are null or have `n` values.
pub unsafe fn index_lists(
    counts: *const i32,
    ty: u32,
    starts: *const *const u8,
    n: i32,
) -> Result<Vec<Indices<'static>>> {
    // SAFETY: the caller's promise.
    let (counts, starts) = unsafe { (values(counts, n)?, values(starts, n)?) };
    token::<texenv::IndexType>(ty)?;
    counts.iter().zip(starts.iter()).map(|(&count, &at)| indices(count, ty, at)).collect()
}
