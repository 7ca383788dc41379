//! For other tools. Fields may be added, and none is ever changed or removed within a version.

use serde_json::{Value, json};

use super::Report;
use crate::verify::causes::{self, Group};
use crate::verify::compare::Difference;
use crate::verify::warnings::Warning;

impl Report<'_> {
    pub fn json(&self) -> String {
        let comparison = self.comparison;
        let difference = |difference: &Difference| {
            json!({
                "kind": difference.kind,
                "path": self.shown(&difference.path),
                "name": difference.name,
                "module": difference.module,
                "error": difference.error,
                "cause": causes::cause_of(difference).id,
            })
        };
        let cause = |Group { cause, differences }: &Group| json!({ "id": cause.id, "title": cause.title, "help": cause.help, "page": cause.page(), "count": differences.len() });
        let warning = |it: &Warning| json!({ "kind": it.kind, "path": self.shown(&it.path), "message": it.describe() });
        let report = json!({
            "version": 1,
            "differences": comparison.differences.iter().map(difference).collect::<Value>(),
            "warnings": comparison.warnings.iter().map(warning).collect::<Value>(),
            "causes": causes::group(&comparison.differences).iter().map(cause).collect::<Value>(),
            "summary": {
                "differences": comparison.differences.len(),
                "passedBefore": comparison.passed_before,
                "stillPassing": comparison.still_passing,
                "failedBefore": comparison.failed_before,
                "notRun": comparison.not_run,
            },
        });
        format!("{report:#}\n")
    }
}
