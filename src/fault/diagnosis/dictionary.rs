//! What every fault would answer to every question.

use super::{Question, Workshop, expectation::Expectation, location::Spread};
use crate::{
    InputError,
    fault::{Site, for_all},
    netlist::NetId,
    sim::{Fault, FaultKind},
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A fault that the board may have. `None` is the sound board.
pub(crate) type Case = Option<Fault>;

pub(crate) struct Dictionary<'a> {
    pub(super) workshop: &'a Workshop,
    pub(super) cases: Vec<Case>,
    pub(super) sites: Vec<Site>,
    pub(super) spreads: Vec<Spread>,
    pub(super) table: Table,
    /// The case in which each leg is cut off from its net.
    open_legs: FxHashMap<NetId, usize>,
}

/// The part that takes minutes to compute.
#[derive(Serialize, Deserialize)]
pub(super) struct Table {
    tests: Vec<Column>,
    /// By fixture and wire: the probe's and the counter's.
    wires: Vec<Vec<[Column; 2]>>,
    /// By case and fixture: the same at its open leg, if it has one.
    legs: Vec<Vec<Option<[Expectation; 2]>>>,
}

/// Every case's answer to one question. Most answer alike, so each way is kept once.
#[derive(Serialize, Deserialize)]
pub(super) struct Column {
    pub kinds: Vec<Expectation>,
    pub kind_of: Vec<u32>,
}

/// A column, and the one case that differs from it because the probe is on its open leg.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub column: &'a Column,
    pub exception: Option<(usize, &'a Expectation)>,
}

impl Column {
    fn new(expectations: impl Iterator<Item = Expectation>) -> Self {
        let (mut kinds, mut known) = (Vec::new(), FxHashMap::default());
        let kind_of = expectations.map(|expectation| {
            *known.entry(expectation).or_insert_with(|| {
                kinds.push(expectation);
                kinds.len() as u32 - 1
            })
        });
        Self { kind_of: kind_of.collect(), kinds }
    }

    fn is_whole(&self, cases: usize) -> bool {
        self.kind_of.len() == cases
            && self.kind_of.iter().all(|&kind| (kind as usize) < self.kinds.len())
    }
}

impl<'a> Page<'a> {
    pub fn of(&self, case: usize) -> &'a Expectation {
        match self.exception {
            Some((open, expectation)) if open == case => expectation,
            _ => &self.column.kinds[self.column.kind_of[case] as usize],
        }
    }
}

impl<'a> Dictionary<'a> {
    /// Simulates the sound board and each of `faults`, calling `tick` after each.
    pub fn compute(
        workshop: &'a Workshop,
        faults: &[Fault],
        tick: &(dyn Fn() + Sync),
    ) -> Result<Self, InputError> {
        let surveys = for_all(&cases(faults), tick, |&case| workshop.survey(case))?;
        let wire_count = workshop.instruments.wires.len();
        let columns = |fixture: usize| {
            let column = |wire: usize, instrument: usize| {
                Column::new(surveys.iter().map(|survey| survey.wires[fixture][wire][instrument]))
            };
            (0..wire_count).map(|wire| [column(wire, 0), column(wire, 1)]).collect()
        };
        let table = Table {
            tests: (0..Question::TESTS.len())
                .map(|test| Column::new(surveys.iter().map(|survey| survey.tests[test])))
                .collect(),
            wires: (0..workshop.fixtures.len()).map(columns).collect(),
            legs: (surveys.iter())
                .map(|it| it.wires.iter().map(|wires| wires.get(wire_count).copied()).collect())
                .collect(),
        };
        Ok(Self::new(workshop, faults, table))
    }

    /// `None` if the table is not the shape that this board and these faults would give.
    pub(super) fn restore(workshop: &'a Workshop, faults: &[Fault], table: Table) -> Option<Self> {
        let count = faults.len() + 1;
        let mut columns = table.tests.iter().chain(table.wires.iter().flatten().flatten());
        let whole = table.tests.len() == Question::TESTS.len()
            && table.wires.len() == workshop.fixtures.len()
            && table.wires.iter().all(|wires| wires.len() == workshop.instruments.wires.len())
            && columns.all(|column| column.is_whole(count));
        whole.then(|| Self::new(workshop, faults, table))
    }

    fn new(workshop: &'a Workshop, faults: &[Fault], table: Table) -> Self {
        let cases = cases(faults);
        let site =
            |case: &Case| case.map_or_else(Site::default, |it| Site::of(&it, workshop.netlist()));
        let open_legs = cases.iter().enumerate().filter_map(|(index, case)| match (*case)?.kind {
            FaultKind::Open(pin) => Some((pin.leg(), index)),
            _ => None,
        });
        let sites: Vec<_> = cases.iter().map(site).collect();
        Self {
            workshop,
            spreads: sites.iter().map(Spread::of).collect(),
            sites,
            open_legs: open_legs.collect(),
            cases,
            table,
        }
    }

    /// `None` for a question that cannot be put to this board.
    pub(super) fn page(&self, question: Question) -> Option<Page<'_>> {
        let Some((setup, point)) = question.place() else {
            self.workshop.preparation(question)?;
            let test = Question::TESTS.iter().position(|test| test.1 == question)?;
            return Some(Page { column: &self.table.tests[test], exception: None });
        };
        let instrument = usize::from(matches!(question, Question::Count(..)));
        let (place, fixture) = self.workshop.fixture(setup)?;
        let exception = || {
            point.as_leg().filter(|&pin| !fixture.lifts(pin))?;
            let &case = self.open_legs.get(&point)?;
            Some((case, &self.table.legs.get(case)?.get(place)?.as_ref()?[instrument]))
        };
        let column = &self.table.wires[place][self.workshop.wire_index(point)][instrument];
        Some(Page { column, exception: exception() })
    }
}

fn cases(faults: &[Fault]) -> Vec<Case> {
    [None].into_iter().chain(faults.iter().copied().map(Some)).collect()
}
