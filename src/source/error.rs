//! Why a file cannot be read as a script.

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub offset: usize,
    /// Worded to follow the file's name.
    pub cause: String,
}

impl SyntaxError {
    pub fn of_whole_file(cause: String) -> Self {
        Self { offset: 0, cause }
    }
}
