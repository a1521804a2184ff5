//! Whether some suspects all lie in one place.

use crate::{
    fault::Site,
    netlist::{ComponentId, NetId},
};

/// The most parts that still count as a location.
const FEW_PARTS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Parts(Vec<ComponentId>),
    Net(NetId),
}

/// What some faults have in common. It is small, since advice joins millions of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    /// The nets that they all lie on. No fault lies on more than two.
    nets: [Option<NetId>; 2],
    /// All the parts that they could be at, if those are few.
    parts: Option<[Option<ComponentId>; FEW_PARTS]>,
}

impl Spread {
    pub fn of(site: &Site) -> Self {
        let (mut nets, mut parts) = (site.nets.iter().copied(), site.parts.iter().copied());
        let is_few = (1..=FEW_PARTS).contains(&site.parts.len());
        Self {
            nets: std::array::from_fn(|_| nets.next()),
            parts: is_few.then(|| std::array::from_fn(|_| parts.next())),
        }
    }

    pub fn join(self, other: Self) -> Self {
        let parts = self.parts.zip(other.parts).and_then(|(mut all, more)| {
            for part in more.into_iter().filter(Option::is_some) {
                *all.iter_mut().find(|place| place.is_none() || **place == part)? = part;
            }
            Some(all)
        });
        Self { nets: self.nets.map(|net| net.filter(|_| other.nets.contains(&net))), parts }
    }

    pub fn is_located(&self) -> bool {
        self.parts.is_some() || self.nets != [None; 2]
    }

    /// One part says more than a net, and a net more than several parts.
    pub fn location(&self) -> Option<Location> {
        let mut parts: Vec<_> = self.parts.into_iter().flatten().flatten().collect();
        parts.sort();
        match self.nets.into_iter().flatten().next() {
            Some(net) if parts.len() != 1 => Some(Location::Net(net)),
            _ => (!parts.is_empty()).then_some(Location::Parts(parts)),
        }
    }
}
