//! That a program's text is given its ordinary meaning, or else asked about.

mod gcc;
mod undefined_calls;
