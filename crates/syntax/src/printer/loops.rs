use super::expressions::negation;
use super::statements::jumps;
use super::{Printed, Printer};
use crate::tree::{Binary, Declaration, Expr, ExprKind, Statement, StatementKind, Test};

fn name_of(expression: &Expr) -> Option<&str> {
    if let ExprKind::Name(name) = &expression.kind { Some(&name.text) } else { None }
}

fn mentions(expression: &Expr, name: &str) -> bool {
    name_of(expression) == Some(name) || expression.children().into_iter().any(|part| mentions(part, name))
}

/// Whether the statement assigns to a variable that the expression mentions.
fn changes(statement: &Statement, watched: &Expr) -> bool {
    let assigns = |target: &Expr| name_of(target).is_some_and(|name| mentions(watched, name));
    matches!(&statement.kind, StatementKind::Evaluate(Expr { kind: ExprKind::Assign { target, .. }, .. }) if assigns(target))
        || statement.parts().into_iter().any(|part| changes(part, watched))
}

impl<'a> Printer<'a> {
    pub(super) fn any_loop(&mut self, statement: &'a Statement) -> Printed {
        match &statement.kind {
            StatementKind::Repeat { body, test, .. } => {
                // The source is in the other style, whose loop goes on when this one's stops.
                let condition = self.heading("} while", ["until", ""], &negation(&test.condition))?;
                self.line(self.either("do {", "repeat"));
                self.indented(|printer| printer.statements(body.as_list(), false))?;
                self.close(body.span.end, &(condition + self.either(";", "")));
                Ok(())
            }
            StatementKind::Count { counter, from, to, down, heading, body } => {
                if !self.is_fixed(to, body) {
                    return self.refuse(*heading, "a `for` loop whose end can change");
                }
                let (counter, from) = (&counter.text, self.expression(from)?);
                let (test, step) = match &to.kind {
                    _ if *down => (format!(">= {}", self.shifted(to, 0)?), "--"),
                    ExprKind::Binary(Binary::Subtract, ..) => (format!("< {}", self.shifted(to, 1)?), "++"),
                    _ => (format!("<= {}", self.shifted(to, 0)?), "++"),
                };
                self.line(&format!("for ({counter} = {from}; {counter} {test}; {counter}{step})"));
                self.body(heading.end, body, false)
            }
            StatementKind::Loop { start, test, next, body } => {
                self.general_loop(start.as_deref(), test.as_ref(), next, body)
            }
            _ => self.refuse(statement.span, "this statement"),
        }
    }

    /// Pascal's `for` works out its end once, and C's every time, so they only agree on an end that stays put.
    fn is_fixed(&self, end: &Expr, body: &Statement) -> bool {
        !self.reads_shared(end) && !changes(body, end)
    }

    fn general_loop(
        &mut self,
        start: Option<&'a Statement>,
        test: Option<&Test>,
        next: &[Expr],
        body: &'a Statement,
    ) -> Printed {
        let heading_end = next
            .last()
            .map(|next| next.span)
            .or(test.map(|test| test.heading))
            .map_or(body.span.start, |span| span.end);
        if let Some(heading) = start.zip(test).and_then(|(start, test)| self.counting_heading(start, test, next, body))
        {
            self.line(&heading?);
            return self.body(heading_end, body, false);
        }
        if let Some(start) = start {
            self.statements(std::slice::from_ref(start), false)?;
        }
        self.line(&match test {
            Some(test) => self.heading("while", ["while", " do"], &test.condition)?,
            None => self.either("while (true)", "while true do").to_owned(),
        });
        if next.is_empty() {
            return self.body(heading_end, body, false);
        }
        if jumps(body, true) {
            return self.refuse(body.span, "`continue` in a `for` loop that does more than count");
        }
        self.append(" begin");
        self.indented(|printer| {
            printer.statements(body.as_list(), false)?;
            next.iter().try_for_each(|next| printer.effect(next).map(|text| printer.line(&(text + ";"))))
        })?;
        self.close(body.span.end, "end");
        Ok(())
    }

    /// C's `for (k = a; k < b; k++)` as Pascal's `for`.
    fn counting_heading(
        &self,
        start: &Statement,
        test: &Test,
        next: &[Expr],
        body: &Statement,
    ) -> Option<Printed<String>> {
        let (counter, from) = match &start.kind {
            StatementKind::Declare(declarations) => match declarations.as_slice() {
                [Declaration::Variables(variables)] => (variables.names[0].text.as_str(), variables.initial.as_ref()?),
                _ => return None,
            },
            StatementKind::Evaluate(Expr { kind: ExprKind::Assign { target, operator: None, value, .. }, .. }) => {
                (name_of(target)?, &**value)
            }
            _ => return None,
        };
        let ExprKind::Binary(comparison, tested, end) = &test.condition.kind else { return None };
        let [Expr { kind: ExprKind::Assign { target, operator, value, .. }, .. }] = next else { return None };
        let (direction, shift) = match (comparison, operator.as_ref()?) {
            (Binary::Less, Binary::Add) => ("to", -1),
            (Binary::LessOrEqual, Binary::Add) => ("to", 0),
            (Binary::Greater, Binary::Subtract) => ("downto", 1),
            (Binary::GreaterOrEqual, Binary::Subtract) => ("downto", 0),
            _ => return None,
        };
        let counts = name_of(tested) == Some(counter)
            && name_of(target) == Some(counter)
            && matches!(value.kind, ExprKind::Integer(1));
        let heading =
            || Ok(format!("for {counter} := {} {direction} {} do", self.expression(from)?, self.shifted(end, shift)?));
        (counts && self.is_fixed(end, body) && !mentions(end, counter)).then(heading)
    }
}
