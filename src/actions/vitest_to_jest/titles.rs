//! The titles that `each` and `for` make of their rows.

use crate::analysis::declarations;
use crate::analysis::titles::{each, rows_of};
use crate::engine::{Context, Fix};
use crate::source::{Kind, Node};

pub fn jest_row_number<'a>(cx: &Context<'a>, _: Node<'a>) -> Option<Fix> {
    Fix::each(declarations(cx).into_iter().filter_map(|call| {
        let title = call.title().filter(|it| matches!(it.kind(), Kind::StringLiteral | Kind::TemplateLiteral))?;
        let converted = each::template_for_jest(title.text(), rows_of(cx, call.table()?).as_deref());
        (converted != title.text()).then(|| Fix::new().replace(title, converted).done())?
    }))
}
