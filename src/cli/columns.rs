//! The flag that names the columns of tables, and the properties of layers.

#[derive(clap::Args)]
pub struct ColumnArgs {
    /// Name the column or property for a role, such as from, to, cost, oneway, required or
    /// geometry; with no title, none has the role
    #[arg(long = "column", value_name = "ROLE=TITLE", value_parser = pair, help_heading = "Input")]
    pub columns: Vec<(String, String)>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (role, title) = text.split_once('=').ok_or("expected ROLE=TITLE, such as cost=minutes")?;
    Ok((role.into(), title.into()))
}
