//! Migrations that prove themselves, with the real runners.
