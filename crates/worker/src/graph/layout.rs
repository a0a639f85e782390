//! Puts the nodes of a layered graph side by side, with few crossings and short arrows.

const SWEEPS: usize = 12;

/// Each node's place across, in node widths from 0. Nodes of one layer are at least 1 apart.
/// `links` are (upper, lower) pairs of nodes in neighbouring layers.
pub fn across(layer_of: &[usize], links: &[(usize, usize)]) -> Vec<f64> {
    let mut layers = vec![Vec::new(); layer_of.iter().max().map_or(0, |deepest| deepest + 1)];
    for (node, layer) in layer_of.iter().enumerate() {
        layers[*layer].push(node);
    }
    let (mut above, mut below) = (vec![Vec::new(); layer_of.len()], vec![Vec::new(); layer_of.len()]);
    for (upper, lower) in links {
        above[*lower].push(*upper);
        below[*upper].push(*lower);
    }
    let mut places = vec![0.0; layer_of.len()];
    for sweep in 0..=SWEEPS {
        // The first and the last sweep go down.
        let neighbours = if sweep % 2 == 0 { &above } else { &below };
        for layer in &mut layers {
            let wish = |node: usize| match neighbours[node].len() {
                0 => places[node],
                count => neighbours[node].iter().map(|other| places[*other]).sum::<f64>() / count as f64,
            };
            layer.sort_by(|a, b| wish(*a).total_cmp(&wish(*b)));
            let wishes: Vec<f64> = layer.iter().map(|node| wish(*node)).collect();
            for (node, place) in layer.iter().zip(spread(&wishes)) {
                places[*node] = place;
            }
        }
        layers.reverse();
    }
    let leftmost = places.iter().copied().fold(f64::INFINITY, f64::min);
    places.iter().map(|place| place - leftmost).collect()
}

/// The places nearest to the wishes that keep their order and are 1 apart: those who crowd each other form a block.
fn spread(wishes: &[f64]) -> Vec<f64> {
    let mut blocks: Vec<(f64, usize)> = Vec::new();
    for (index, wish) in wishes.iter().enumerate() {
        let (mut sum, mut size) = (wish - index as f64, 1);
        while let Some(before) = blocks.pop_if(|before| before.0 / before.1 as f64 > sum / size as f64) {
            (sum, size) = (sum + before.0, size + before.1);
        }
        blocks.push((sum, size));
    }
    let shifts = blocks.into_iter().flat_map(|(sum, size)| std::iter::repeat_n(sum / size as f64, size));
    shifts.enumerate().map(|(index, shift)| shift + index as f64).collect()
}
