//! The two BASIC programs that an owner types in.

use super::Rig;
use crate::{InputError, models::Time, sim::RamFill};
use std::{collections::HashSet, ops::RangeInclusive};

pub(super) const BASIC_CHECK: &str = "\
NEW
10 A=0:FOR I=1 TO 3:GOSUB 30:NEXT I
20 PRINT A,A/7-9:END
30 A=A+I*I*100:RETURN
RUN
";
pub(super) const BASIC_RESULTS: [&str; 2] = ["1400", "191"];

/// In each 1K it clears the top byte and fills one whose address differs in a single bit, for
/// each of the ten bits. That tries every data and address pin of every chip, though not every
/// cell. P points at a full byte in the 1K before, which is lost if the two overlap.
/// It is short enough to end below 11FF, the lowest byte that it writes.
const RAM_TEST: &str = "\
20 B=N*1024+1023:K=1
30 @B=0:@(B-K)=255:E=@B OR (255-(@(B-K) AND @P))
40 IF E<>0 PRINT \"BAD\",B-K,E:END
50 K=K+K:IF K<1024 GOTO 30
60 @B=255:P=B:NEXT N:PRINT \"GOOD\"
";
const BLOCK_BYTES: u16 = 1024;
const BLOCKS: u16 = 64;

/// The keys for a RAM test of all the RAM that the board has, if it has any.
pub(super) fn ram_test(rig: &Rig) -> Result<Option<String>, InputError> {
    let runs = ram_blocks(rig)?;
    let steps = runs.iter().enumerate().map(|(index, run)| {
        let rest = if index == 0 { RAM_TEST } else { "" };
        let first_filled = (run.start() * BLOCK_BYTES + BLOCK_BYTES - 2) as i16;
        format!("10 P={first_filled}:FOR N={} TO {}\n{rest}RUN\n", run.start(), run.end())
    });
    Ok((!runs.is_empty()).then(|| format!("NEW\n{}", steps.collect::<String>())))
}

/// The runs of 1K blocks that hold RAM, leaving out repeats of it. RAM is whatever reads
/// differently after another power-up, and a repeat is what reads the same as an earlier block.
fn ram_blocks(rig: &Rig) -> Result<Vec<RangeInclusive<u16>>, InputError> {
    const SAMPLES: u16 = 8;
    let read_with = |fill| {
        let mut sim = rig.with_ram(fill, 0).power_up(&[])?;
        sim.run_for(rig.reset_ends() + Time::us(10));
        let addresses = (0..BLOCKS * SAMPLES).map(|index| index * (BLOCK_BYTES / SAMPLES));
        Ok::<_, InputError>(sim.peek(addresses))
    };
    let (zeros, ones) = (read_with(RamFill::Byte(0))?, read_with(RamFill::Byte(0xFF))?);
    let random = read_with(RamFill::Random)?;
    let (mut runs, mut seen) = (Vec::<RangeInclusive<u16>>::new(), HashSet::new());
    for block in 0..BLOCKS {
        let samples = usize::from(block * SAMPLES)..usize::from((block + 1) * SAMPLES);
        let is_ram = samples.clone().all(|at| zeros[at] == Some(0) && ones[at] == Some(0xFF));
        if is_ram && seen.insert(&random[samples]) {
            let joined = runs.pop_if(|run| run.end() + 1 == block);
            runs.push(joined.map_or(block, |run| *run.start())..=block);
        }
    }
    Ok(runs)
}
