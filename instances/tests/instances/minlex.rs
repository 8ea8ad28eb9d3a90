use std::collections::HashSet;

use minclue_instances::{Grid, Shape, Symmetry, load, random_grid, solutions};

use crate::{SHAPES, shared_data};

/// Every order of `side` lines that keeps groups of `width` together.
fn orders(side: usize, width: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![vec![]];
    for place in 0..side {
        let longer = |order: Vec<usize>| {
            let fits = |line: &usize| {
                !order.contains(line)
                    && (place % width == 0 || line / width == order[place - 1] / width)
            };
            Vec::from_iter(
                (0..side)
                    .filter(fits)
                    .map(|line| [&order[..], &[line]].concat()),
            )
        };
        orders = orders.into_iter().flat_map(longer).collect();
    }
    orders
}

fn brute_force(grid: &Grid) -> Vec<u8> {
    let (shape, side) = (grid.shape(), grid.shape().side());
    let square = shape.box_rows() == shape.box_columns();
    let column_orders = orders(side, shape.box_columns());
    let mut least = vec![u8::MAX];
    for [down, across] in [[side, 1], [1, side]]
        .into_iter()
        .take(1 + usize::from(square))
    {
        for rows in orders(side, shape.box_rows()) {
            for columns in &column_orders {
                let at = |cell: usize| {
                    grid.digits()[rows[cell / side] * down + columns[cell % side] * across]
                };
                let mut labels = [0; 10];
                (0..side).for_each(|cell| labels[usize::from(at(cell))] = cell as u8 + 1);
                let image = (0..side * side).map(|cell| labels[usize::from(at(cell))]);
                if image.clone().lt(least.iter().copied()) {
                    least = image.collect();
                }
            }
        }
    }
    least
}

#[test]
fn equals_brute_force() {
    let mut grids = solutions(&"................".parse().unwrap(), usize::MAX);
    assert_eq!(grids.len(), 288);
    for shape in [Shape::SIX, Shape::SIX_TALL] {
        grids.extend((0..30).map(|seed| random_grid(shape, seed)));
    }
    grids.push(random_grid(Shape::NINE, 1));
    for grid in grids {
        assert_eq!(grid.minlex().digits(), brute_force(&grid), "{grid}");
    }
}

/// A grid with very many automorphisms, where the search has most ties.
fn regular(shape: Shape) -> Grid {
    let (side, height, width) = (shape.side(), shape.box_rows(), shape.box_columns());
    let digit = |cell: usize| (cell / side % height * width + cell / side / height + cell) % side;
    Grid::new(
        shape,
        (0..shape.cells())
            .map(|cell| digit(cell) as u8 + 1)
            .collect(),
    )
    .unwrap()
}

#[test]
fn is_the_same_under_1000_symmetries() {
    for shape in SHAPES {
        for (grid, count) in [(random_grid(shape, 1), 1000), (regular(shape), 10)] {
            let minlex = grid.minlex();
            assert!(minlex <= grid);
            for seed in 0..count {
                assert_eq!(
                    Symmetry::random(shape, seed).apply_to_grid(&grid).minlex(),
                    minlex
                );
            }
        }
    }
}

#[test]
fn there_are_49_classes_of_6x6_grids() {
    let forms: HashSet<_> = (0..20_000)
        .map(|seed| random_grid(Shape::SIX, seed).minlex())
        .collect();
    assert_eq!(forms.len(), 49);
}

#[test]
#[ignore = "needs ../shared/data"]
fn differs_for_the_papers_grids() {
    let grids = load("paper/selected-instance-for-paper.txt", &shared_data()).unwrap();
    let forms: HashSet<_> = grids
        .iter()
        .map(|instance| instance.grid.minlex())
        .collect();
    assert_eq!(forms.len(), 50);
}
