//! The `KEY=VALUE` settings of a component, read and written.

use super::{Component, Kind};
use crate::{
    InputError,
    models::{ParseError, Time},
};
use std::str::FromStr;

const MAX_DELAY: Time = Time::ms(1);

/// Reads `C=out` as the jumper's name and whether it is fitted.
pub(crate) fn jumper_setting(text: &str) -> Result<(String, bool), InputError> {
    let (name, state) = text.split_once('=').ok_or_else(|| {
        InputError::new(format!("`{text}` is not a jumper setting, such as C=out or C=in"))
    })?;
    Ok((name.trim().to_owned(), is_fitted(state.trim())?))
}

fn is_fitted(state: &str) -> Result<bool, InputError> {
    match state.to_ascii_lowercase().as_str() {
        "in" => Ok(true),
        "out" => Ok(false),
        _ => Err(InputError::new(format!("a jumper is `in` or `out`, not `{state}`"))),
    }
}

pub(super) fn jumper_state(fitted: bool) -> &'static str {
    if fitted { "in" } else { "out" }
}

fn parse<T: FromStr<Err = ParseError>>(text: &str) -> Result<T, InputError> {
    text.parse().map_err(|cause: ParseError| InputError::new(cause.to_string()))
}

impl Component {
    pub(super) fn apply(&mut self, setting: &str) -> Result<(), InputError> {
        let (key, text) = setting.split_once('=').unwrap_or(("", setting));
        match (key.to_ascii_lowercase().as_str(), &mut self.kind) {
            ("value", _) => self.value = Some(text.to_owned()),
            ("delay", Kind::Chip { delay, .. }) => match parse(text)? {
                time if time <= MAX_DELAY => *delay = Some(time),
                _ => return Err(InputError::new(format!("a delay is at most {MAX_DELAY}"))),
            },
            ("hold", Kind::Capacitor { hold }) => *hold = Some(parse(text)?),
            ("frequency", Kind::Crystal { frequency }) => *frequency = parse(text)?,
            ("state", Kind::Jumper { fitted }) => *fitted = is_fitted(text)?,
            (_, kind) => {
                let own = match kind {
                    Kind::Chip { .. } => "delay=600ns and ",
                    Kind::Capacitor { .. } => "hold=100ms and ",
                    Kind::Crystal { .. } => "frequency=4MHz and ",
                    Kind::Jumper { .. } => "state=out and ",
                    Kind::Resistor | Kind::Connector => "",
                };
                return Err(InputError::new(format!("{} has no setting `{setting}`", self.name))
                    .with_help(format!("it takes {own}value=TEXT; a comment starts with #")));
            }
        }
        Ok(())
    }
}

impl Kind {
    /// The type and its settings, as a `part` line gives them.
    pub(super) fn declaration(&self) -> String {
        let setting = match self {
            Self::Chip { delay: Some(delay), .. } => format!("delay={delay}"),
            Self::Capacitor { hold: Some(hold) } => format!("hold={hold}"),
            Self::Crystal { frequency } => format!("frequency={frequency}"),
            Self::Jumper { fitted } => format!("state={}", jumper_state(*fitted)),
            _ => return self.type_name().to_owned(),
        };
        format!("{} {}", self.type_name(), setting.replace(' ', ""))
    }
}
