//! The picture as SVG. Under each state hangs a tag for each mover. An arrow to the next layer leaves from the tag;
//! one that goes back would cross the whole picture, so the tag names its end and the line shows only when it matters.

use std::collections::{HashMap, VecDeque};

use interleave_checker::guide::{Node, Picture};
use interleave_machine::Machine;
use interleave_machine::step::{Move, Status};
use serde_json::{Value, json};

use super::label::{self, Mark};
use super::layout;
use crate::markup::escaped;

/// Lengths are in pixels at full size.
const MARGIN: f64 = 22.0;
const GAP: (f64, f64) = (18.0, 58.0);
const LINE: f64 = 13.0;
const CHARACTER: f64 = 6.05;
const HEAD: f64 = 17.0;
const MAX_VALUE_LINES: usize = 3;
/// Up to this many processes get a line each, with their statement. More get a narrow cell each.
const ROOMY: usize = 3;
const ROW: f64 = 16.0;
const CELL: (f64, f64) = (34.0, 27.0);

struct Sheet<'a> {
    machine: &'a Machine,
    nodes: &'a [Node],
    badges: Vec<String>,
    /// For each node, its movers with the nodes that each leads to.
    exits: Vec<Vec<(Move, Vec<usize>)>>,
    layers: Vec<usize>,
    /// The top left corner of each node.
    corners: Vec<(f64, f64)>,
    width: f64,
    height: f64,
}

pub fn draw(machine: &Machine, picture: &Picture, recent: &[u32], key: &str) -> Value {
    let sheet = Sheet::new(machine, picture, recent);
    let extent = |side: fn(&(f64, f64)) -> f64| sheet.corners.iter().map(side).fold(0.0, f64::max) + MARGIN;
    let (width, height) = (extent(|at| at.0) + sheet.width, extent(|at| at.1) + sheet.height + 20.0);
    let mut order: Vec<usize> = (0..sheet.nodes.len()).collect();
    order.sort_by_key(|node| (sheet.layers[*node], sheet.corners[*node].0 as i64));
    let arrows: String = order.iter().map(|node| sheet.arrows(*node)).collect();
    let states: String = order.iter().map(|node| sheet.state(*node)).collect();
    let mut marks: Vec<Mark> = picture.nodes.iter().filter_map(label::mark).collect();
    marks.sort_by_key(|mark| mark.word);
    marks.dedup();
    let entry = |Mark { class, word, meaning }: &Mark| format!("<li><b class=\"{class}\">{word}</b> {meaning}</li>");
    let more = if picture.nodes.iter().any(|node| node.has_more) { "<li><b>⋯</b> more lies beyond</li>" } else { "" };
    let asleep = picture.nodes.iter().flat_map(Node::places).any(|(_, status)| matches!(status, Status::Asleep(_)));
    let places = [
        if machine.processes.len() <= ROOMY { "<li><b>▸</b> next step</li>" } else { "" },
        if asleep { "<li><b class=\"asleep\">blocked</b></li>" } else { "" },
    ];
    let places = places.concat();
    json!({
        "key": key,
        "svg": format!(
            "<svg viewBox=\"0 0 {width:.0} {height:.0}\" data-style=\"--width: {width:.0}px\" role=\"group\" \
             aria-label=\"States. Up and Down go from one to another, and Enter takes the run there.\">\
             <g aria-hidden=\"true\">{arrows}</g>{states}</svg>"
        ),
        "legend": format!(
            "<ul><li><b class=\"here\">now</b> <b class=\"taken\">run so far</b></li>\
             <li><b>→3</b> leads to state 3</li><li><b>↻</b> stays</li>{places}{more}{}</ul>",
            marks.iter().map(entry).collect::<String>()
        ),
    })
}

impl<'a> Sheet<'a> {
    fn new(machine: &'a Machine, picture: &'a Picture, recent: &[u32]) -> Self {
        let nodes = &picture.nodes[..];
        let index: HashMap<u32, usize> = nodes.iter().enumerate().map(|(index, node)| (node.id, index)).collect();
        let mut exits = vec![Vec::<(Move, Vec<usize>)>::new(); nodes.len()];
        for arrow in &picture.arrows {
            let (exits, to) = (&mut exits[index[&arrow.from]], index[&arrow.to]);
            let mover = arrow.chosen.with_choices(Vec::new());
            match exits.iter_mut().find(|(known, _)| *known == mover) {
                Some((_, targets)) if targets.contains(&to) => {}
                Some((_, targets)) => targets.push(to),
                None => exits.push((mover, vec![to])),
            }
        }
        let targets = |from: usize| exits[from].iter().flat_map(|(_, targets)| targets).copied();
        let layers = if picture.whole {
            nodes.iter().map(|node| node.depth).collect()
        } else {
            layers_around(nodes.len(), recent.iter().filter_map(|id| index.get(id).copied()).collect(), targets)
        };
        let links = (0..nodes.len()).flat_map(|from| targets(from).map(move |to| (from, to)));
        let links: Vec<(usize, usize)> = links.filter(|(from, to)| layers[*to] == layers[*from] + 1).collect();

        let processes = machine.processes.len();
        let width = if processes <= ROOMY { 176.0 } else { (CELL.0 * processes as f64 + 8.0).max(168.0) };
        let lines = nodes.iter().map(|node| value_lines(machine, node, width).len()).max().unwrap_or(0);
        let height = HEAD + places_height(processes) + LINE * lines as f64 + 11.0;
        let corner = |(place, layer): (f64, &usize)| {
            ((MARGIN + place * (width + GAP.0)).round(), MARGIN + *layer as f64 * (height + GAP.1))
        };
        let corners = layout::across(&layers, &links).into_iter().zip(&layers).map(corner).collect();
        let badges = (0..processes).map(|id| escaped(&interleave_scene::badge(machine, id))).collect();
        Self { machine, nodes, badges, exits, layers, corners, width, height }
    }

    fn is_next_layer(&self, from: usize, to: usize) -> bool {
        self.layers[to] == self.layers[from] + 1
    }

    /// How far across its state the tag of an exit hangs.
    fn port(&self, node: usize, exit: usize) -> f64 {
        (self.width * (exit as f64 + 0.5) / self.exits[node].len() as f64).round()
    }

    fn arrows(&self, from: usize) -> String {
        let mut text = String::new();
        for (exit, (mover, targets)) in self.exits[from].iter().enumerate() {
            let (x, y) = (self.corners[from].0 + self.port(from, exit), self.corners[from].1 + self.height + 8.0);
            for to in targets.iter().copied().filter(|to| *to != from) {
                let (left, top) = self.corners[to];
                let middle = left + self.width / 2.0;
                let (end_x, end_y) = ((middle + ((x - middle) * 0.2).clamp(-50.0, 50.0)).round(), top - 9.0);
                let (far, bend) = if self.is_next_layer(from, to) { ("", 24.0) } else { (" far", 70.0) };
                let (source, target) = (self.nodes[from].id, self.nodes[to].id);
                text += &format!(
                    "<g class=\"arrow {}{far}\" data-id=\"arrow-{source}-{target}\" data-from=\"state-{source}\">\
                     <path d=\"M{x} {y}C{x} {} {end_x} {} {end_x} {end_y}\"/>\
                     <path class=\"tip\" d=\"M{end_x} {}l-4.5 -8h9z\"/></g>",
                    colour(mover),
                    y + bend,
                    end_y - bend,
                    end_y + 7.0,
                );
            }
        }
        text
    }

    fn state(&self, index: usize) -> String {
        let (node, (x, y), Self { width, height, .. }) = (&self.nodes[index], self.corners[index], self);
        let (mark, description) = (label::mark(node), escaped(&label::description(self.machine, node)));
        let mut text = format!(
            "<g class=\"state {}\" data-id=\"state-{id}\" data-state=\"{id}\" role=\"button\" tabindex=\"-1\" \
             transform=\"translate({x} {y})\"><title>{description}</title>\
             <rect class=\"box\" width=\"{width}\" height=\"{height}\" rx=\"7\"/>\
             <text class=\"number\" x=\"7\" y=\"13\">{}{}{}</text>\
             <text class=\"mark\" x=\"{}\" y=\"13\">{}</text>",
            mark.map_or("", |mark| mark.class),
            node.id + 1,
            if node.depth == 0 { " · start" } else { "" },
            if node.has_more { " ⋯" } else { "" },
            width - 7.0,
            mark.map_or("", |mark| mark.word),
            id = node.id,
        );
        text += &self.places(node);
        for (line, words) in value_lines(self.machine, node, *width).iter().enumerate() {
            let y = HEAD + places_height(self.badges.len()) + LINE * (line + 1) as f64 - 2.0;
            text += &format!("<text class=\"code\" x=\"7\" y=\"{y}\">{}</text>", escaped(words));
        }
        text.extend((0..self.exits[index].len()).map(|exit| self.tag(index, exit)));
        text + "</g>"
    }

    fn places(&self, node: &Node) -> String {
        let place = |(id, (section, status)): (usize, _)| {
            let (class, long, short) = label::place(section, status);
            let (badge, asleep) = (&self.badges[id], if matches!(status, Status::Asleep(_)) { " asleep" } else { "" });
            let inner = self.width - 8.0;
            let (x, y, contents) = if self.badges.len() <= ROOMY {
                let upcoming = label::upcoming(self.machine, &node.state, id).map(|text| format!("▸{text}"));
                let room = 26 - long.len();
                let contents = format!(
                    "<rect width=\"{inner}\" height=\"15\" rx=\"3\"/><text x=\"3\" y=\"11\"><tspan class=\"who\">{badge}</tspan> {long}</text>\
                     <text class=\"upcoming\" x=\"{}\" y=\"11\">{}</text>",
                    inner - 3.0,
                    escaped(&label::clipped(&upcoming.unwrap_or_default(), room)),
                );
                (4.0, HEAD + ROW * id as f64, contents)
            } else {
                let width = inner / self.badges.len() as f64;
                let contents = format!(
                    "<rect width=\"{:.1}\" height=\"26\" rx=\"3\"/><g class=\"centred\" transform=\"translate({:.1})\">\
                     <text class=\"who\" y=\"11\">{badge}</text><text y=\"22\">{short}</text></g>",
                    width - 1.0,
                    width / 2.0,
                );
                (4.0 + width * id as f64, HEAD, contents)
            };
            format!(
                "<g class=\"place p{} {class}{asleep}\" transform=\"translate({x:.1} {y})\">{contents}</g>",
                id % 12
            )
        };
        node.places().enumerate().map(place).collect()
    }

    fn tag(&self, from: usize, exit: usize) -> String {
        let (mover, targets) = &self.exits[from][exit];
        let mut words = match mover {
            Move::Step { process, .. } => self.badges[*process].clone(),
            Move::Drain(process) => format!("drain {}", self.badges[*process]),
            other => escaped(&label::clipped(&other.text(self.machine), 9)),
        };
        let mut far = targets.iter().filter(|to| !self.is_next_layer(from, **to));
        match far.next() {
            Some(to) if *to == from => words += " ↻",
            Some(to) => words += &format!(" →{}", self.nodes[*to].id + 1),
            None => {}
        }
        words.extend(far.next().map(|_| '…'));
        let width = words.chars().count() as f64 * 6.4 + 8.0;
        format!(
            "<g class=\"tag {}\" transform=\"translate({} {})\">\
             <rect x=\"{:.1}\" y=\"-6\" width=\"{width:.1}\" height=\"14\" rx=\"7\"/><text y=\"4.5\">{words}</text></g>",
            colour(mover),
            self.port(from, exit),
            self.height,
            -width / 2.0,
        )
    }
}

fn colour(mover: &Move) -> String {
    format!("p{}", mover.process().map_or(11, |process| process % 12))
}

fn places_height(processes: usize) -> f64 {
    if processes <= ROOMY { ROW * processes as f64 } else { CELL.1 }
}

fn value_lines(machine: &Machine, node: &Node, width: f64) -> Vec<String> {
    label::wrapped(&label::values(machine, &node.state), ((width - 12.0) / CHARACTER) as usize, MAX_VALUE_LINES)
}

/// The run's last states one under another, and then the others by their distance from the last.
fn layers_around<I: Iterator<Item = usize>>(count: usize, run: Vec<usize>, targets: impl Fn(usize) -> I) -> Vec<usize> {
    let mut layers = vec![None; count];
    for (layer, node) in run.iter().enumerate() {
        layers[*node] = Some(layer);
    }
    let mut queue: VecDeque<usize> = run.last().copied().or((count > 0).then_some(0)).into_iter().collect();
    while let Some(from) = queue.pop_front() {
        let next = *layers[from].get_or_insert(0) + 1;
        for to in targets(from) {
            if layers[to].is_none() {
                layers[to] = Some(next);
                queue.push_back(to);
            }
        }
    }
    layers.into_iter().map(|layer| layer.unwrap_or(run.len())).collect()
}
