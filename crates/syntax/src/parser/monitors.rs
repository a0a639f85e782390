//! Monitors and regions.

use super::{Parsed, Parser};
use crate::tree::{Declaration, Monitor, Name, StatementKind};
use crate::{Span, Style};

const INITIALISERS: [&str; 3] = ["init", "initialization_code", "initialisation_code"];

impl Parser<'_> {
    pub(super) fn at_monitor(&self) -> bool {
        (self.is("monitor") || (self.is("resource") && self.style == Style::Pascal)) && self.is_name_ahead(1)
    }

    /// `monitor NAME …` or `monitor type NAME …`
    pub(super) fn monitor(&mut self) -> Parsed<Declaration> {
        let start = self.advance();
        let is_type = self.is_name_ahead(1) && self.take("type");
        let name = self.name()?;
        self.nested(|parser| parser.monitor_body(start, name, is_type))
    }

    pub(super) fn monitor_body(&mut self, start: Span, name: Name, is_type: bool) -> Parsed<Declaration> {
        if self.style == Style::C {
            self.expect("{")?;
        }
        self.take(";");
        let is_resource = !is_type && start.text(self.source).eq_ignore_ascii_case("resource");
        let (mut exports, mut declarations, mut init) = (Vec::new(), Vec::new(), None);
        while self.take("export") {
            exports.extend(self.separated(Self::name)?);
            self.end_of_statement()?;
        }
        if self.style == Style::Pascal {
            declarations = self.pascal_declarations(true);
            if !self.take("end") {
                init = Some(self.statement()?);
            }
            if !self.token().starts_line {
                self.take(&name.text);
            }
        } else {
            while !self.is("}") && !self.at_end() {
                let brackets = if self.is_ahead(1, "(") && self.is_ahead(2, ")") { 2 } else { 0 };
                if init.is_none() && self.is_any(&INITIALISERS) && self.is_ahead(1 + brackets, "{") {
                    self.at += 1 + brackets;
                    init = Some(self.statement()?);
                } else {
                    declarations.extend(self.recovering(Self::c_item).unwrap_or_default());
                }
            }
            self.expect("}")?;
        }
        let span = self.since(start);
        Ok(Declaration::Monitor(Box::new(Monitor { name, is_type, is_resource, exports, declarations, init, span })))
    }

    pub(super) fn at_region(&self) -> bool {
        let named = self.is_name_ahead(1) && !self.ahead(1).starts_line;
        self.is_any(&["critical", "region"]) && named && ["do", "{", "["].iter().any(|text| self.is_ahead(2, text))
    }

    /// `critical x do S`
    pub(super) fn region(&mut self) -> Parsed<StatementKind> {
        let start = self.advance();
        let guarded = self.sum()?;
        let heading = self.since(start);
        if !self.is("{") {
            self.expect("do")?;
        }
        Ok(StatementKind::Region { guarded, heading, body: self.boxed_statement()? })
    }
}
