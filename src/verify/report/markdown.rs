//! For a comment on a pull request.

use super::Report;
use crate::report::markup::{code, prose};
use crate::text::{clipped, plural};
use crate::verify::causes;

/// Leaves room for the last line within the 65,536 characters of a comment on GitHub.
const MOST_BYTES: usize = 65_000;
const LONGEST_ITEM: usize = 400;

impl Report<'_> {
    pub fn markdown(&self) -> String {
        let mut text = format!("## mockmod verify\n\n**{}** {}\n", self.headline(), self.figures().join(" "));
        let groups = causes::group(&self.comparison.differences);
        let items = groups.iter().flat_map(|group| {
            let (cause, count) = (group.cause, group.differences.len());
            let (title, help) = (prose(&cause.title), prose(&cause.help));
            let mut heading = format!("\n### {title} ({count})\n\n{help} See {}.\n\n", code(&cause.page()));
            let differences = group.differences.iter();
            differences.map(move |it| std::mem::take(&mut heading) + &self.item(&it.path, &it.describe()))
        });
        let mut heading = String::from("\n### Warnings\n\n");
        let warnings = self.comparison.warnings.iter();
        let warnings = warnings.map(|it| std::mem::take(&mut heading) + &self.item(&it.path, &it.describe()));
        for (shown, item) in items.chain(warnings).enumerate() {
            if text.len() + item.len() > MOST_BYTES {
                let rest =
                    plural(self.comparison.differences.len() + self.comparison.warnings.len() - shown, "more line");
                return format!("{text}\nLeft out: {rest}. `--format json` has them all.\n");
            }
            text += &item;
        }
        text
    }

    fn item(&self, path: &str, what: &str) -> String {
        format!("- {}: {}\n", code(&self.shown(path)), code(&clipped(what, LONGEST_ITEM)))
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::verify::compare::{Comparison, Difference, Kind};

    #[test]
    fn a_long_report_fits_a_comment_and_its_titles_stay_text() {
        let name = Some("</code><img src=x>\n# heading".into());
        let difference = Difference::new(Kind::Missing, "a.test.js", name, None);
        let comparison = Comparison { differences: vec![difference; 2000], ..Comparison::default() };
        let root = Path::new("/app");
        let text = Report { comparison: &comparison, diagnostics: &[], mended: &[], root, cwd: root }.markdown();
        assert!(text.len() < 65_536 && !text.contains("<img") && !text.contains("\n# heading"));
        assert!(text.contains(&format!("Left out: {} more", 2000 - text.matches("\n- ").count())));
    }
}
