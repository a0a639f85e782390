use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    Character,
    Enumeration(Arc<[String]>),
    Range(i32, i32),
    Semaphore { binary: bool },
    Array { low: i32, length: u32, element: Box<Type> },
}

impl Type {
    /// In cells.
    pub fn size(&self) -> u32 {
        match self {
            Self::Array { length, element, .. } => length.saturating_mul(element.size()),
            _ => 1,
        }
    }

    /// The type of each of its cells.
    pub fn scalar(&self) -> &Self {
        match self {
            Self::Array { element, .. } => element.scalar(),
            _ => self,
        }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array { .. })
    }

    pub fn is_semaphore(&self) -> bool {
        matches!(self.scalar(), Self::Semaphore { .. })
    }

    /// The least and greatest value, where the type is narrower than an integer.
    pub fn bounds(&self) -> Option<(i32, i32)> {
        match self {
            Self::Boolean | Self::Semaphore { binary: true } => Some((0, 1)),
            Self::Semaphore { binary: false } => Some((0, i32::MAX)),
            Self::Enumeration(names) => Some((0, names.len() as i32 - 1)),
            Self::Range(low, high) => Some((*low, *high)),
            _ => None,
        }
    }

    /// Zero, unless the type has no zero.
    pub(crate) fn default_value(&self) -> i32 {
        self.scalar().bounds().filter(|(low, high)| *low > 0 || *high < 0).map_or(0, |(low, _)| low)
    }

    pub fn show(&self, value: i32) -> String {
        match self {
            Self::Boolean => (value != 0).to_string(),
            Self::Character => match char::from_u32(value as u32).filter(|c| !c.is_control()) {
                Some(c) => format!("'{c}'"),
                None => value.to_string(),
            },
            Self::Enumeration(names) => names.get(value as usize).cloned().unwrap_or_else(|| value.to_string()),
            _ => value.to_string(),
        }
    }

    /// The reverse of [`Self::show`]. A plain number always serves.
    pub fn read(&self, text: &str) -> Option<i32> {
        let named = matches!(self, Self::Boolean | Self::Enumeration(_));
        let (low, high) = self.bounds().filter(|_| named).unwrap_or((1, 0));
        text.parse().ok().or_else(|| (low..=high).find(|value| self.show(*value).eq_ignore_ascii_case(text)))
    }

    /// `[1][2]` for the cell at that offset; nothing for a scalar.
    pub fn subscripts(&self, offset: u32) -> String {
        match self {
            Self::Array { low, element, .. } => {
                let index = i64::from(*low) + i64::from(offset / element.size());
                format!("[{index}]{}", element.subscripts(offset % element.size()))
            }
            _ => String::new(),
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Integer => "an integer".to_owned(),
            Self::Boolean => "a boolean".to_owned(),
            Self::Character => "a character".to_owned(),
            Self::Enumeration(_) => "an enumeration".to_owned(),
            Self::Range(low, high) => format!("a number from {low} to {high}"),
            Self::Semaphore { binary: true } => "a binary semaphore".to_owned(),
            Self::Semaphore { binary: false } => "a semaphore".to_owned(),
            Self::Array { length, .. } => format!("an array of {length}"),
        }
    }
}
