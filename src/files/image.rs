//! Memory images, as raw binary or Intel HEX.

use super::{InputError, Source, read_bytes};
use ihex::{ReaderError, Record};
use std::{collections::BTreeMap, ops::Range, path::Path};

/// The most that a HEX file may span: all that an SC/MP can address.
const MAX_SPAN: u32 = 0x1_0000;
/// The digits of a record that holds no data.
const MIN_RECORD_DIGITS: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Image {
    /// The lowest address; 0 for raw binary.
    pub(crate) origin: u32,
    /// Never empty. Gaps are FF.
    pub(crate) bytes: Vec<u8>,
    /// The parts of `bytes` that are not gaps, in order.
    pub(crate) runs: Vec<Range<usize>>,
    /// Whether the file was raw binary, and so gave no addresses.
    pub(crate) raw: bool,
}

impl Image {
    /// Takes `bytes` as raw binary, whatever they look like.
    pub(crate) fn raw(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        if bytes.is_empty() {
            return Err(InputError::new("the file is empty").in_file(name));
        }
        let whole = 0..bytes.len();
        Ok(Self { origin: 0, bytes: bytes.to_vec(), runs: vec![whole], raw: true })
    }
}

pub(crate) fn read_image(path: &Path) -> Result<Image, InputError> {
    parse_image(&path.display().to_string(), &read_bytes(path)?)
}

/// Reads Intel HEX if the name or the content suggests it, however damaged; else raw binary.
pub(crate) fn parse_image(name: &str, bytes: &[u8]) -> Result<Image, InputError> {
    // Without its NULs and byte-order mark, ASCII is the same in every encoding.
    let plain: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let plain = marks.iter().find_map(|mark| plain.strip_prefix(*mark)).unwrap_or(&plain);
    if lines(plain).next().is_some_and(|line| has_record_shape(line, b"S")) {
        let error = InputError::new("Motorola S-records are not supported").in_file(name);
        return Err(error.with_help("convert the file to Intel HEX or raw binary".to_owned()));
    }
    if has_hex_extension(Path::new(name)) || resembles_hex(plain) {
        parse_hex(&Source::new(name, bytes))
    } else {
        Image::raw(name, bytes)
    }
}

pub(crate) fn has_hex_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["hex", "ihex", "ihx"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|byte| b"\r\n\x1a".contains(byte));
    lines.map(<[u8]>::trim_ascii).filter(|line| !line.is_empty())
}

fn has_record_shape(line: &[u8], mark: &[u8]) -> bool {
    line.strip_prefix(mark).is_some_and(|digits| {
        digits.len() >= MIN_RECORD_DIGITS - 1 && digits.iter().all(u8::is_ascii_hexdigit)
    })
}

fn resembles_hex(plain: &[u8]) -> bool {
    let is_text = plain.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'..=b'\r' | 0x1A));
    let opens_as_record = match plain.trim_ascii_start() {
        // 3A, the colon, is not an opcode, so no program starts with it.
        [b':', rest @ ..] => is_text || rest.iter().take(4).all(u8::is_ascii_hexdigit),
        _ => false,
    };
    let lost_its_colons =
        is_text && plain.contains(&b'\n') && lines(plain).any(|line| has_record_shape(line, b""));
    let holds_record = |line: &[u8]| {
        let colon = line.iter().rposition(|&byte| byte == b':');
        colon.is_some_and(|at| (at == 0 || is_text) && has_record_shape(&line[at..], b":"))
    };
    opens_as_record || lost_its_colons || lines(plain).any(holds_record)
}

fn parse_hex(source: &Source) -> Result<Image, InputError> {
    // Each address's byte, and the line that gave it.
    let mut memory = BTreeMap::<u32, (u8, usize)>::new();
    let (mut base, mut ended, mut may_end, mut last_line) = (0, false, false, 0);
    for (number, line) in source.lines() {
        // A paper tape has NULs for leader, and CP/M leaves rubbish after its Ctrl-Z.
        let (line, after_ctrl_z) = line.split_once('\x1a').map_or((line, false), |at| (at.0, true));
        let text = line.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        let error = |message: String| source.error(number, 0..line.len(), message);
        if !text.is_empty() && !is_comment(text) {
            if ended {
                return Err(error("there is more after the Intel HEX end record".to_owned()));
            }
            let record =
                Record::from_record_string(text).map_err(|why| error(explain(why, text)))?;
            // The earliest tools end a file with an empty data record.
            may_end = matches!(&record, Record::Data { value, .. } if value.is_empty());
            last_line = number;
            match record {
                Record::Data { offset, value } => {
                    let start = u64::from(base) + u64::from(offset);
                    for (address, byte) in (start..).zip(value) {
                        store(&mut memory, address, byte, number).map_err(error)?;
                    }
                }
                Record::ExtendedSegmentAddress(segment) => base = u32::from(segment) << 4,
                Record::ExtendedLinearAddress(upper) => base = u32::from(upper) << 16,
                Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
                Record::EndOfFile => ended = true,
            }
        }
        if after_ctrl_z && ended {
            break;
        }
    }
    if last_line > 0 && !ended && !may_end {
        let message = "the Intel HEX file is cut short: no end record (:00000001FF) follows";
        return Err(source.error(last_line, 0..usize::MAX, message));
    }
    let Some(&origin) = memory.keys().next() else {
        return Err(InputError::new("the Intel HEX file holds no data").in_file(source.name()));
    };
    let mut image = Image { origin, bytes: Vec::new(), runs: Vec::new(), raw: false };
    for (address, (byte, _)) in memory {
        let offset = (address - origin) as usize;
        image.bytes.resize(offset, 0xFF);
        image.bytes.push(byte);
        match image.runs.last_mut() {
            Some(run) if run.end == offset => run.end += 1,
            _ => image.runs.push(offset..offset + 1),
        }
    }
    Ok(image)
}

/// One wrong bit turns `:` into `;`, so a record behind a comment mark is not a comment.
fn is_comment(line: &str) -> bool {
    line.strip_prefix([';', '#']).is_some_and(|rest| !has_record_shape(rest.as_bytes(), b""))
}

fn store(
    memory: &mut BTreeMap<u32, (u8, usize)>,
    address: u64,
    byte: u8,
    line: usize,
) -> Result<(), String> {
    let address = u32::try_from(address).map_err(|_| "the record runs past FFFFFFFF")?;
    let (held, given_on) = *memory.entry(address).or_insert((byte, line));
    if held != byte {
        return Err(format!("{address:04X} is {byte:02X} here, but {held:02X} on line {given_on}"));
    }
    let ends = [memory.keys().next(), memory.keys().next_back()];
    if ends.into_iter().flatten().any(|end| end.abs_diff(address) >= MAX_SPAN) {
        return Err(format!("the data spans more than the limit of {} KiB", MAX_SPAN >> 10));
    }
    Ok(())
}

fn explain(cause: ReaderError, record: &str) -> String {
    let count = record.get(1..3).and_then(|digits| usize::from_str_radix(digits, 16).ok());
    let is_short = count.is_some_and(|count| record.len() <= MIN_RECORD_DIGITS + 2 * count);
    let cause = match cause {
        ReaderError::MissingStartCode => "it does not start with `:`".to_owned(),
        ReaderError::ContainsInvalidCharacters => "a character is not a hex digit".to_owned(),
        _ if is_short => "it is cut short".to_owned(),
        ReaderError::ChecksumMismatch(computed, written) => {
            format!("its checksum is {written:02X}, but its bytes give {computed:02X}")
        }
        other => other.to_string(),
    };
    format!("bad Intel HEX record: {cause}")
}
