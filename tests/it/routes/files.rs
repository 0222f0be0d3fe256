//! Every form of a file gives the same network, and every fault its file, line and cause.

use std::io::Write;

use eulerize::formats::{NetworkFile, ReadOptions, Text};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::walk;
use crate::sandbox::Sandbox;

/// The plain table that some bytes are read as, or the error.
fn read(bytes: impl AsRef<[u8]>) -> String {
    let file = Text::read("in", bytes.as_ref())
        .and_then(|text| NetworkFile::read(&text, &ReadOptions::default()));
    let mut table = Vec::new();
    match file {
        Ok(file) => file.write_table(&mut table).unwrap(),
        Err(error) => return error.to_string(),
    }
    String::from_utf8(table).unwrap()
}

/// The same without the header, and with a space between rows.
fn rows(bytes: impl AsRef<[u8]>) -> String {
    let table = read(bytes);
    table.split_once('\n').map_or(table.clone(), |(_, rows)| rows.trim().replace('\n', " "))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

const PLAIN: &str = "from,to,cost,reverse_cost,required\nCafé,B,2.5,,1\nB,Café,1200,3,0\n";

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{PLAIN}");
    let forms: [Vec<u8>; 10] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PLAIN, u16::to_le_bytes),
        PLAIN.chars().map(|c| c as u8).collect(),
        PLAIN.replace('\n', "\r\n").into(),
        PLAIN.replace('\n', "\r").into(),
        PLAIN.trim_end().into(),
        format!("{PLAIN}\x1a").into(),
        gzip(PLAIN.as_bytes()),
    ];
    for (index, form) in forms.iter().enumerate() {
        assert_eq!(read(form), PLAIN, "form {index}");
    }
}

#[test]
fn layouts_make_no_difference() {
    for form in [
        "from;to;cost;reverse_cost;required\nCafé;B;2,5;;1\nB;Café;1.200;3;0\n",
        "from\tto\tcost\treverse_cost\trequired\nCafé\tB\t2,5\t\t1\nB\tCafé\t1 200\t3\t0\n",
        "sep=;\nfrom;to;cost;reverse_cost;required\nCafé;B;2.5;-1;yes\nB;Café;1200;3;No\n",
        "Streets, winter\n\nFrom, To, Cost (m), Reverse Cost, Required,\n\nCafé, B, 2.5, NA, TRUE,\n\
         ,,,,\nB, Café,\"1,200\", 3, FALSE,\n",
        "required,V,U,length,reverse_cost\nx,B,Café,\"2,5\"\n,Café,B,1.2e3,3\n",
        "source,target,weight,rcost,One Way,required\nB,Café,2.5,,-1,1\nB,Café,1200,3,no,0\n",
    ] {
        assert_eq!(read(form), PLAIN, "{form}");
    }
}

#[test]
fn the_header_says_which_links_are_two_way() {
    assert_eq!(rows("from,to,cost\nA,B,2"), "A,B,2,,1");
    assert_eq!(rows("node1,node2,distance\nA,B,2"), "A,B,2,2,1");
    assert_eq!(
        rows("u,v,length,oneway\nA,B,2,True\nB,C,3,0\nC,A,4,"),
        "A,B,2,,1 B,C,3,3,1 C,A,4,4,1"
    );

    let sandbox = Sandbox::with("links.csv", "from,to,cost\nA,B,2\n");
    assert!(sandbox.run("convert links.csv").stderr.contains("--undirected"));
    let undirected = sandbox.run("convert links.csv --undirected");
    assert!(undirected.stderr.is_empty() && undirected.stdout.ends_with("A,B,2,2,1\n"));
}

#[test]
fn doubtful_readings_get_a_notice() {
    let sandbox = Sandbox::with("links.csv", b"from,to,cost,required\nCaf\xe9,B,2,\n");
    let notices = sandbox.run("info links.csv").stderr;
    assert!(
        notices.contains("Windows-1252") && notices.contains("no link is required"),
        "{notices}"
    );
}

#[test]
fn a_column_can_be_named() {
    let sandbox = Sandbox::with("links.csv", "von,nach,length,time\nA,B,2,7\nB,A,3,8\n");
    let ends = "solve links.csv --column from=von --column to=nach";
    assert!(sandbox.run(ends).stderr.contains("costs are from column `length`"));
    assert_eq!(sandbox.answer(&format!("{ends} --column cost=time"))["cost"], 15);
    sandbox.refuses(&format!("{ends} --column required=must"), &["line 1", "no column `must`"]);
    sandbox.refuses(&format!("{ends} --column price=time"), &["role `price`"]);
}

#[test]
fn formulas_stay_text_and_read_back() {
    let written = read("from,to,cost,note\n=1+1,-5,2,@x\n+a,''=b,3,-7.5\n");
    assert!(written.ends_with("'=1+1,'-5,2,,1,'@x\n'+a,''=b,3,,1,-7.5\n"), "{written}");
    assert_eq!(read(&written), written);
}

#[test]
fn a_fault_in_a_table_is_named_with_its_line() {
    for (last_rows, message) in [
        ("B,A,-2,1\n", "in, line 4: `-2` in column `cost` is negative"),
        ("B,A,,1\n", "in, line 4: the value in column `cost` is missing"),
        ("B,A,NaN,1\n", "in, line 4: `NaN` in column `cost` is not a number"),
        ("B,A,2 km,1\n", "in, line 4: `2 km` in column `cost` is not a number"),
        ("B,A,1e19,1\n", "in, line 4: the costs are too large"),
        ("B,A,3e16,1\nB,A,3e16,1\n", "in, line 5: the costs are too large"),
        ("B,A,\"1,234\",1\n", "in, line 4: `1,234` in column `cost` may have decimals or"),
        (",A,2,1\n", "in, line 4: the value in column `from` is missing"),
        ("B,A,2,maybe\n", "in, line 4: `maybe` in column `required` is neither yes nor no"),
        ("B,A,2,\nB,A,2,0\n", "in, line 4: the value in column `required` is missing"),
        ("B,A,2\n", "in, line 4: the value in column `required` is missing"),
        ("B,A,2", "in, line 4: the file is cut off"),
        ("B,A,2,", "in, line 4: the file is cut off"),
        ("B,A,2,5,1\n", "in, line 4: the row has 5 cells and the header 4"),
        ("B,A,2,\"1\nA,B,2,1\n", "in, line 4: a quotation mark is never closed"),
        ("\"B\nB\",A,2,1\nB,A,x,1\n", "in, line 6: `x`"),
    ] {
        let found = read(format!("from,to,cost,required\nA,B,1,1\n\n{last_rows}"));
        assert!(found.starts_with(message), "{last_rows:?}: {found}");
    }
}

#[test]
fn a_fault_in_a_whole_file_is_named() {
    let packed = gzip(PLAIN.as_bytes());
    for (content, message) in [
        (&b"\n\n"[..], "in: the file is empty"),
        (b"from,to\nA,B\n", "in, line 1: no column `cost`"),
        (b"from,cost\nA,1\n", "in, line 1: no column `to`"),
        (b"von,nach,km\nB,A,1\n", "in, line 1: no column `from`"),
        (b"Dear all,\nthe map follows.\n", "in: the file is in an unknown format"),
        (
            b"from,to,cost,Cost\nA,B,1,2\n",
            "in, line 1: the columns `cost` and `Cost` mean the same",
        ),
        (&[b'x'; 2 << 20][..], "in, line 1: the line is too long"),
        (b"PK\x03\x04\x14\0", "in: the workbook is damaged or cut off"),
        (b"\x7fELF\x02\x01\0\0", "in: this is not text"),
        (&packed[..packed.len() - 9], "in: the compressed file is cut off"),
    ] {
        assert!(read(content).starts_with(message), "{}", read(content));
    }
}

const CAMPOS: &str =
    " 3\r\n 2\r\n 3\r\n 1\r\n 2\r\n 1,  2, 7  ,1\r\n 2, 3, 4 ,0\r\n 3, 1, 5,0\r\n\x1a";

const CORBERAN: &str = "NOMBRE : tiny\nCOMENTARIO : 1 componentes\n VERTICES :3\nRISTAS_REQ : 2\n\
    RISTAS_NOREQ : 1\nLISTA_ARISTAS_REQ :\n(  1,  2)   coste  5   6\n(2,3) coste 99999999 4\n\
    LISTA_ARISTAS_NOREQ :\n( 3, 1) coste 7 99999999\n";

/// The best tour costs 22. A walk that may come back to the first city costs 4.
const TSPLIB: &str = "NAME: hub\nTYPE: ATSP\nDIMENSION:  3\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
    EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9999 1 1 1\n0 20\n1 30 9999\nEOF\n";

#[test]
fn benchmark_formats_are_known_by_their_content() {
    assert_eq!(rows(CAMPOS), "1,2,7,,1 2,3,4,,0 3,1,5,,0");
    assert_eq!(rows(CORBERAN), "1,2,5,6,1 3,2,4,,1 3,1,7,,0");
    let remarks = [CORBERAN.as_bytes(), b" =====\n 1 10 20\n(antes de a\xf1adir): 1\n"].concat();
    assert_eq!(rows(remarks), rows(CORBERAN));
}

#[test]
fn each_city_is_visited_once() {
    let sandbox = Sandbox::with("hub", TSPLIB);
    let answer = sandbox.answer("solve hub -o answer.json");
    assert_eq!((&answer["cost"], &*walk(&answer)), (&22.into(), "1 1' 2 2' 3 3' 1"));
    assert_eq!(sandbox.run("check hub answer.json").code, 0);

    assert!(sandbox.run("convert hub -o hub.csv").stderr.contains("pass a city again"));
    assert_eq!(sandbox.answer("solve hub.csv -o walk.json")["cost"], 4);
    assert!(sandbox.run("check hub walk.json").stdout.contains("travelled more than once"));
}

#[test]
fn a_miscount_is_noticed_and_the_rows_are_trusted() {
    let sandbox = Sandbox::with("campos", CAMPOS.replacen(" 3\r\n 1\r\n", " 2\r\n 1\r\n", 1));
    sandbox.write("corberan", CORBERAN.replace("NOREQ : 1", "NOREQ : 2") + "1\n80\n");
    for (name, notice) in
        [("campos", "2 arcs and has 3"), ("corberan", "2 optional links and has 1")]
    {
        let outcome = sandbox.run(&format!("info {name} --format json"));
        assert!(outcome.json()["links"] == 3 && outcome.stderr.contains(notice), "{outcome:?}");
    }
}

#[test]
fn a_fault_in_a_benchmark_file_is_named_with_its_line() {
    for (content, message) in [
        (CAMPOS.replace("3, 4", "9, 4"), "in, line 7: vertex 9 is not between 1 and 3"),
        (CAMPOS.replace("3, 4", "3, -4"), "in, line 7: the cost -4 is negative"),
        (CAMPOS.replace(" 3, 1, 5,0\r\n", ""), "in, line 7: the file is cut off"),
        (CORBERAN.replace("5   6", "5"), "in, line 7: cut off: expected a cost"),
        (CORBERAN.replace("(  1,", "  1,"), "in, line 7: expected a link"),
        (CORBERAN.replace("99999999 4", "99999999 99999999"), "in, line 8: both directions"),
        (TSPLIB.replace("20", "-20"), "in, line 8: the cost -20 is negative"),
        (TSPLIB.replace("9999\nEOF", "9999 5"), "in, line 9: there are more costs"),
        (TSPLIB.replace(":  3", ": 4000000000"), "in, line 10: the file is cut off"),
        (
            TSPLIB.replace("FULL_MATRIX", "UPPER_ROW"),
            "in, line 5: EDGE_WEIGHT_FORMAT is `UPPER_ROW`",
        ),
    ] {
        assert!(read(&content).starts_with(message), "{content}: {}", read(&content));
    }
}

#[test]
fn no_benchmark_file_is_read_when_it_is_cut_off() {
    // Only a cut within the last number leaves a file that could be whole.
    for (content, last_number) in [(CAMPOS, "0\r"), (CORBERAN, "99999999\n"), (TSPLIB, "9999\nEOF")]
    {
        for length in 0..=content.rfind(last_number).unwrap() {
            assert!(read(&content[..length]).starts_with("in"), "{:?}", &content[..length]);
        }
    }
}
