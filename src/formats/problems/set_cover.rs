//! Set covering instances of the OR-Library.

use crate::formats::Text;
use crate::formats::words::Words;
use crate::model::{Result, Scale, Tally};
use crate::theory::reductions::SetCover;

/// An instance with the unit of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SetCoverFile {
    /// The instance: the file's rows are its elements, and the columns its sets.
    pub instance: SetCover,
    /// The unit of the costs.
    pub scale: Scale,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
}

impl SetCoverFile {
    /// Reads the numbers of rows and columns, the cost of each column, and for each row how many
    /// columns cover it and which, counted from 1.
    ///
    /// # Errors
    ///
    /// Names the file, the line and the cause of the first fault.
    pub fn read(text: &Text) -> Result<Self> {
        let (mut words, mut tally) = (Words::new(text, text.as_str()), Tally::default());
        let rows: usize = words.parse("the number of rows")?;
        let columns: usize = words.parse("the number of columns")?;
        let costs: Vec<_> = (0..columns).map(|_| words.cost(&mut tally)).collect::<Result<_>>()?;
        let scale = tally.scale();
        let mut sets: Vec<_> = costs.into_iter().map(|c| (Vec::new(), scale.cost(c))).collect();
        for row in 0..rows {
            for _ in 0..words.parse::<usize>("the number of columns that cover a row")? {
                let column: usize = words.parse("a column")?;
                if !(1..=columns).contains(&column) {
                    return Err(
                        words.error(format!("the column {column} is not among 1 to {columns}"))
                    );
                }
                sets[column - 1].0.push(row);
            }
        }
        words.finish()?;
        let notices = tally.notice().into_iter().collect();
        Ok(Self { instance: SetCover::new(rows, sets)?, scale, notices })
    }
}
