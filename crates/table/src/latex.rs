//! Text as LaTeX that compiles with no package, under pdfTeX as well as under the Unicode engines.

/// Room to write in.
pub const BLANK: &str = r"\rule[-1.2ex]{0pt}{4ex}\hspace{4em}";

/// The names of α to ω. Omicron has none.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma \
                     tau upsilon phi chi psi omega";

pub fn escape(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut escaped = String::new();
    for run in characters.chunk_by(|a, b| script(*a).is_some() && script(*a) == script(*b)) {
        match run[0] {
            c @ ('&' | '%' | '$' | '#' | '_' | '{' | '}') => escaped.extend(['\\', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '`' => escaped += "\\textasciigrave{}",
            '"' => escaped += "\\texttt{\\char34}",
            // Two in a row would be set as a dash.
            '-' if escaped.ends_with('-') => escaped += "{}-",
            c if let Some(formula) = formula(c) => escaped += &format!("${formula}$"),
            c if let Some(command) = t1_command(c) => {
                escaped += &format!("{{\\fontencoding{{T1}}\\selectfont\\{command}}}");
            }
            c if is_in_every_font(c) => escaped.push(c),
            _ => escaped += &where_possible(run),
        }
    }
    escaped
}

fn formula(c: char) -> Option<String> {
    let name = match c {
        '−' => return Some("-".to_owned()),
        '≤' => "leq",
        '≥' => "geq",
        '≠' => "neq",
        '∧' => "land",
        '∨' => "lor",
        '⇒' => "Rightarrow",
        '∞' => "infty",
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize).filter(|name| !name.is_empty())?,
        _ => return None,
    };
    Some(format!("\\{name}"))
}

/// LaTeX knows these, but refuses them in its default font encoding.
fn t1_command(c: char) -> Option<&'static str> {
    const COMMANDS: &str = "«guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright ‚quotesinglbase „quotedblbase \
                            ÐDH ðdh ÞTH þth ĐDJ đdj ŊNG ŋng ˛k{} Ąk{A} ąk{a} Ęk{E} ęk{e} Įk{I} įk{i} Ǫk{O} ǫk{o} Ųk{U} ųk{u}";
    COMMANDS.split(' ').find_map(|entry| entry.strip_prefix(c).filter(|_| !c.is_ascii()))
}

fn is_in_every_font(c: char) -> bool {
    matches!(c, ' '..='ž' | 'Ș'..='ț' | '‐'..='‖' | '‘' | '’' | '“' | '”' | '†'..='•' | '…' | '€' | '™' | '←'..='↓')
        && !"ĦħĸĿŀŉŦŧ".contains(c)
}

/// A document that has one letter of these scripts has the others.
fn script(c: char) -> Option<&'static str> {
    match c {
        'Ѐ'..='џ' => Some("Cyrillic"),
        'ぁ'..='鿿' => Some("Chinese and Japanese"),
        '가'..='힣' => Some("Korean"),
        _ => None,
    }
}

/// The characters themselves if the engine or a package can set them, and otherwise their numbers.
/// It defines no macro, because a beamer frame would choke on the `#`.
fn where_possible(run: &[char]) -> String {
    let (first, text) = (run[0], String::from_iter(run));
    let numbers: String = run.iter().map(|c| format!("[U+{:04X}]", *c as u32)).collect();
    let able = format!(r"\ifdefined\Umathchar1\fi\ifcsname u8:\detokenize{{{first}}}\endcsname1\fi");
    format!(r"{{\ifnum0{able}>0 {text}\else{numbers}\fi}}")
}
