//! Lists and dictionaries that were written into a single cell.

/// The items of a list as Python and JSON write it, `['a', 2]`, or as GDAL does, `(2:a,b)`.
pub fn list(cell: &str) -> Option<Vec<String>> {
    if let Some((count, items)) = cell.strip_prefix('(').and_then(|rest| rest.split_once(':')) {
        let items: Vec<_> = items.strip_suffix(')')?.split(',').map(String::from).collect();
        return (count.parse() == Ok(items.len())).then_some(items);
    }
    cell.starts_with('[').then(|| grammar::list(cell).ok())?
}

/// The entries of a dictionary as Python and JSON write it, `{'a': 2}`, or as PostgreSQL's hstore
/// and GDAL do, `"a"=>"2"`.
pub fn dictionary(cell: &str) -> Option<Vec<(String, String)>> {
    grammar::dictionary(cell).ok()
}

peg::parser! {
    grammar grammar() for str {
        // numpy leaves the commas out.
        pub rule list() -> Vec<String> = "[" _ items:(i:item() _ ","? _ { i })* "]" { items }

        pub rule dictionary() -> Vec<(String, String)>
            = "{" _ all:(entry(<":">) ** ("," _)) "}" { all }
            / entry(<"=>">) ++ ("," _)

        rule entry(sign: rule<()>) -> (String, String)
            = key:string() _ sign() _ value:(text:$(list()) { text.into() } / item()) _
              { (key, value) }

        rule item() -> String
            = string() / bare()
            / "np." ['a'..='z' | '0'..='9' | '_']+ "(" inner:(string() / bare()) ")" { inner }

        rule bare() -> String = text:$(
            "True" / "False" / "None" / "true" / "false" / "null" / "NULL" / "nan"
            / ['0'..='9' | '-'] ['0'..='9' | '.' | 'e' | 'E' | '+' | '-']*
        ) { text.into() }

        rule string() -> String = quoted('\'') / quoted('"')

        rule quoted(mark: char) -> String
            = [c if c == mark] text:("\\" c:[_] { c } / [c if c != mark])* [c if c == mark]
              { text.into_iter().collect() }

        rule _() = [' ' | '\t' | '\n']*
    }
}
