//! Occlusion queries that share passes, sums and buffers still count only their own fragments.

use texenv::*;

use crate::random::seeds;
use crate::support::*;

const SIDE: u32 = 160;

#[test]
fn each_of_many_queries_counts_the_area_that_it_drew() -> Result {
    // A host's device has none of the driver's own queries.
    for ((seed, mut dice), gpu) in seeds(4).zip([gpu(), gpu(), plain_gpu(), plain_gpu()]) {
        let samples = if seed % 2 == 0 { 1 } else { 4 };
        let gl = &mut configured_context(gpu, Options::default(), SIDE, |config| config.multisample = samples > 1);
        gl.ortho(0.0, SIDE.into(), 0.0, SIDE.into(), -1.0, 1.0)?;
        let mut areas = Vec::new();
        // More than one buffer of sums holds.
        for name in 1..=1300 {
            gl.begin_query(name)?;
            let mut area = 0;
            for _ in 0..dice.often(1, &[0, 1, 1, 1, 1, 2]) {
                let longest = if dice.one_in(100) { 90 } else { 3 };
                let ([x, y], [width, height]) =
                    (dice.array(|dice| dice.int(0..=70)), dice.array(|dice| dice.int(1..=longest)));
                gl.rect([x as f32, y as f32], [(x + width) as f32, (y + height) as f32])?;
                area += (width * height) as u32;
                if dice.one_in(40) {
                    // Such a clear is a draw, which no query counts.
                    gl.color_mask([true, false, true, true]).and_then(|()| gl.clear(ClearMask::COLOR))?;
                }
                if dice.one_in(300) {
                    gl.flush()?;
                }
            }
            gl.end_query()?;
            areas.push(samples * area);
            if dice.one_in(50) {
                gl.rect([0.0; 2], [70.0; 2])?;
            }
        }
        for (name, area) in (1..).zip(areas) {
            assert_eq!(gl.get_query_object(name, QueryObjectName::Result)?, area, "query {name} of seed {seed}");
        }
        assert_eq!(gl.counters().read_backs, 1);
    }
    Ok(())
}
