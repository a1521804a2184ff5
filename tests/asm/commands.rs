use std::{fs, process::Command};
use tempfile::TempDir;

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text.as_bytes()));
        folder
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// Standard output after status 0, or standard error after status 2.
    fn run(&self, arguments: &str) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nibbler"));
        let output = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        match output.status.code() {
            Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
            Some(2) => Err(String::from_utf8(output.stderr).unwrap()),
            _ => panic!("{output:?}"),
        }
    }

    #[track_caller]
    fn assert_refuses(&self, arguments: &str, words: &str) {
        let shown = self.run(arguments).unwrap_err();
        assert!(shown.contains(words), "{shown}");
    }
}

const SAMPLE: &str = "N = -2\n.=0x100\nGO: LDI N\nJZ GO\n.=0x106\nDB 'HELLO'\n";

#[test]
fn writes_every_format() {
    let folder = Folder::with(&[("a.asm", SAMPLE)]);
    let json = folder.run("asm a.asm -o a.bin --hex a.hex -l a.lst --symbols a.sym --json");
    let expected = serde_json::json!({
        "version": 1, "origin": 256, "size": 11, "used": 9, "symbols": {"GO": 256, "N": -2}
    });
    assert_eq!(json.unwrap().parse::<serde_json::Value>().unwrap(), expected);
    assert_eq!(folder.read("a.bin"), b"\xC4\xFE\x98\xFC\xFF\xFFHELLO");
    assert_eq!(folder.read("a.hex"), b":04010000C4FE98FCA5\n:0501060048454C4C4F80\n:00000001FF\n");
    let listing = String::from_utf8(folder.read("a.lst")).unwrap();
    for row in ["= -0002", "0102  98 FC       9/11     4  JZ GO\n", "\n010A  4F\n"] {
        assert!(listing.contains(row), "{listing}");
    }

    folder.write("b.asm", b".INCLUDE a.sym\nDW GO+N+K+J");
    folder.run("asm b.asm -o b.bin -D K=0x10 -D J --size 3").unwrap();
    assert_eq!(folder.read("b.bin"), [0x0F, 0x01, 0xFF]);
    folder.run("asm a.asm -o b.HEX").unwrap();
    assert_eq!(folder.read("b.HEX"), folder.read("a.hex"));
}

#[test]
fn includes_are_relative_to_their_file_and_keep_their_own_labels() {
    let folder = Folder::with(&[
        ("src/a.asm", "$1: NOP\n.INCLUDE \"lib\\b.inc\"\nDB $1"),
        ("src/lib/b.inc", "$1: DB $1\n.INCLUDE 'c.inc'\n.END\nrubbish"),
        ("src/lib/c.inc", "DB 7"),
        ("loop.asm", ".INCLUDE 'loop.asm'"),
    ]);
    folder.run("asm src/a.asm -o a.bin").unwrap();
    assert_eq!(folder.read("a.bin"), [8, 1, 7, 0]);
    folder.assert_refuses("asm src/a.asm -o src/lib/c.inc", "is an input");
    folder.write("src/lib/c.inc", b"\nDB 700");
    folder.assert_refuses("asm src/a.asm", "c.inc:2:4");
    folder.assert_refuses("asm loop.asm", "include itself");
}

#[test]
fn a_failure_loses_nothing() {
    let folder =
        Folder::with(&[("a.asm", SAMPLE), ("bad.asm", "LDI 999"), ("none.asm", ""), ("o", "old")]);
    folder.assert_refuses("asm bad.asm -o o", "LDI 999");
    folder.assert_refuses("asm none.asm -o o", "no code or data");
    folder.assert_refuses("asm a.asm -o o --size 10", "spans 11 bytes");
    folder.assert_refuses("asm a.asm -o o -l absent/a.lst", "cannot write");
    folder.assert_refuses("asm a.asm -o o -l ./a.asm", "is an input");
    folder.assert_refuses("asm a.asm -o new -l ./new", "two outputs");
    folder.assert_refuses("asm a.asm -o o -l - --json", "only one output");
    folder.assert_refuses("disasm o -o o", "is an input");
    assert_eq!(folder.read("o"), b"old");
    assert_eq!(folder.read("a.asm"), SAMPLE.as_bytes());
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
}

#[test]
fn source_reads_alike_however_it_was_saved() {
    let folder = Folder::with(&[("a.asm", SAMPLE)]);
    let saved = format!("\u{feff}{}\x1a\r\n", SAMPLE.replace('\n', " \r\n").replace(' ', "\u{a0}"));
    folder.write("b.asm", &saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(folder.run("asm b.asm --hex -"), folder.run("asm a.asm --hex -"));
}

#[test]
fn disassembly_keeps_addresses_and_gaps() {
    let folder = Folder::with(&[("a.asm", SAMPLE)]);
    folder.run("asm a.asm -o a.bin --hex a.hex").unwrap();
    folder.run("disasm a.hex -o b.asm").unwrap();
    assert_eq!(folder.run("asm b.asm --hex -").unwrap().as_bytes(), folder.read("a.hex"));

    let statements = |arguments| {
        let source = folder.run(arguments).unwrap();
        let code = source.lines().map(|line| line.split(';').next().unwrap());
        code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(statements("disasm a.hex --to 103"), ".=X'0100 L0100: LDI X'FE JZ L0100");
    assert_eq!(statements("disasm a.bin --origin 0x20 --from 22 --to 23"), ".=X'0022 JZ X'0020");
    assert_eq!(statements("disasm a.hex --raw --to 1"), ".=X'0000 .BYTE X'3A XPAL P0");
    folder.assert_refuses("disasm a.bin --origin FFFE", "memory ends at FFFF");
    folder.assert_refuses("disasm a.hex --from 200", "the image is at 0100-010A");
}
