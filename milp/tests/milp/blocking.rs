//! Blocking games, and programs that only just fail to be one, against brute force.

use minclue_milp::{
    Status,
    bilevel::{Options, Problem},
};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    game::{Game, seeds},
    go_on, in_workspace,
    small_program::{Constraint, SmallProgram, dot},
    with_files,
};

/// Draws a game whose columns are the items, perhaps one more of the leader's, and the follower's.
struct Dealer {
    random: ChaCha8Rng,
    items: usize,
    leaders: usize,
    ranges: Vec<(i64, i64)>,
    /// Small factors make for ties, and large ones for rounding errors.
    largest: i64,
}

impl Dealer {
    fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let width = if random.random_bool(0.8) { 1 } else { 2 };
        let items = random.random_range(2..=8 - 2 * width) as usize;
        let mut ranges = vec![(0, 1); items];
        ranges.extend(random.random_bool(0.2).then_some((-1, 1)));
        let leaders = ranges.len();
        ranges.extend(vec![(0, width); items + random.random_range(0..=1)]);
        let largest = [1, 3, 9, 1000, 1_000_000][random.random_range(0..5)];
        Self {
            random,
            items,
            leaders,
            ranges,
            largest,
        }
    }

    fn rarely(&mut self) -> bool {
        self.random.random_bool(0.12)
    }

    /// Mostly positive factors on these columns.
    fn form(&mut self, columns: std::ops::Range<usize>, is_mixed: bool) -> Vec<i64> {
        let (mut factors, least) = (
            vec![0; self.ranges.len()],
            if is_mixed { -self.largest } else { 1 },
        );
        for column in columns {
            factors[column] =
                self.random.random_range(least..=self.largest) * i64::from(!self.rarely());
        }
        factors
    }

    /// A packing row, and now and then a covering row or an equation.
    fn row(&mut self, factors: Vec<i64>) -> Constraint {
        let point = Vec::from_iter(
            self.ranges
                .iter()
                .map(|it| self.random.random_range(it.0..=it.1)),
        );
        let side = Some(dot(&factors, &point));
        let (lower, upper) = match self.random.random_range(0..10) {
            0 => (side, side),
            1 | 2 => (side, None),
            _ => (None, side),
        };
        Constraint {
            factors,
            lower,
            upper,
        }
    }

    /// A row that an item tightens. Most forbid a column, and the others force or limit some.
    fn link(&mut self, item: usize, is_odd: bool) -> Constraint {
        let (column, end) = (self.leaders + item, self.ranges.len());
        let (mut factors, mut most) = (vec![0; end], self.ranges[column].1);
        (factors[item], factors[column]) = (most, 1);
        match self.random.random_range(0..if is_odd { 8 } else { 1 }) {
            1 | 2 => (factors[item], factors[column], most) = (1, -1, 0),
            3 | 4 => {
                factors[self.random.random_range(self.leaders..end)] += 1;
                most += self.random.random_range(0..=1);
                factors[item] = self.random.random_range(1..=most);
            }
            5 if self.rarely() => factors[self.random.random_range(0..self.leaders)] -= 1,
            _ => {}
        }
        Constraint {
            factors,
            lower: None,
            upper: Some(most),
        }
    }

    /// Adds a multiple of the follower's objective, and now and then spoils it.
    fn with_value(&mut self, mut form: Vec<i64>, value: &[i64], multiple: i64) -> Vec<i64> {
        let multiple = if self.rarely() {
            self.random.random_range(-1..=2)
        } else {
            multiple
        };
        form.iter_mut()
            .zip(value)
            .for_each(|(factor, cost)| *factor += multiple * cost);
        form[self.random.random_range(self.leaders..value.len())] += i64::from(self.rarely());
        form
    }

    fn game(mut self) -> Game {
        let (leaders, end) = (self.leaders, self.ranges.len());
        let [is_odd, is_mixed, has_value_row] =
            [0.4, 0.3, 0.3].map(|it| self.random.random_bool(it));
        let mut rows = Vec::from_iter((0..self.items).map(|item| self.link(item, is_odd)));
        if is_odd {
            let item = self.random.random_range(0..self.items);
            rows.push(self.link(item, true));
        }
        for _ in 0..self.random.random_range(1..=2) {
            let is_mixed = is_mixed && self.rarely();
            let factors = self.form(leaders..end, is_mixed);
            rows.push(self.row(factors));
        }
        rows.shuffle(&mut self.random);
        let follower_rows = rows.len();

        let profits = self.form(leaders..end, is_mixed);
        let budget = self.form(0..leaders, false);
        rows.push(self.row(budget));
        if has_value_row {
            let form = self.form(0..leaders, true);
            let form = if self.rarely() { form } else { vec![0; end] };
            let form = self.with_value(form, &profits, 1);
            rows.push(self.row(form));
        }
        if self.rarely() {
            let factors = self.form(0..self.items, false);
            rows.push(Constraint {
                factors,
                lower: Some(1),
                upper: None,
            });
        }
        let priced = if has_value_row || is_odd { leaders } else { 0 };
        let prices = self.form(0..priced, is_mixed);
        let costs = self.with_value(prices, &profits, i64::from(!has_value_row));
        let mut game = Game {
            program: SmallProgram {
                ranges: self.ranges.clone(),
                costs,
                constraints: rows,
            },
            leaders,
            follower_costs: profits[leaders..].iter().map(|it| -it).collect(),
            follower_rows,
        };
        for column in 0..end {
            if self.rarely() {
                mirror(&mut game, column);
            }
        }
        game
    }
}

/// The same game, in which a column counts down.
fn mirror(game: &mut Game, column: usize) {
    let (lower, upper) = game.program.ranges[column];
    game.program.ranges[column] = (-upper, -lower);
    game.program.costs[column] *= -1;
    (game.program.constraints.iter_mut()).for_each(|row| row.factors[column] *= -1);
    if let Some(place) = column.checked_sub(game.leaders) {
        game.follower_costs[place] *= -1;
    }
}

#[test]
fn seeded_games_equal_brute_force_plain_or_not() {
    let ways = [false, true].map(|plain| Options::asking_for(None, Some(plain)));
    let (count, mut blocking, mut infeasible) = (seeds(600).end, 0, 0);
    for seed in 0..count {
        let game = Dealer::new(seed).game();
        let problem = game.problem();
        let outcomes = game.assert_equals_brute_force(&problem, &ways, seed);
        if problem.is_blocking_game() {
            blocking += 1;
            infeasible += u64::from(outcomes[0].status == Status::Infeasible);
        }
    }
    assert!(
        (count / 2..count * 9 / 10).contains(&blocking) && infeasible > 0,
        "{blocking} blocking games, {infeasible} of them infeasible"
    );
}

/// The least profit to which a leader can hold a knapsack. It tries each leader, and fills each
/// knapsack by dynamic programming.
fn least_profit(goods: &[[usize; 3]], budget: usize, profits: &[usize]) -> usize {
    let Some((&[price, weight, profit], rest)) = goods.split_first() else {
        return profits[profits.len() - 1];
    };
    let with_good = |room: usize| {
        room.checked_sub(weight)
            .map_or(0, |left| profits[left] + profit)
    };
    let packed = Vec::from_iter((0..profits.len()).map(|room| profits[room].max(with_good(room))));
    let taken = budget
        .checked_sub(price)
        .map(|left| least_profit(rest, left, profits));
    least_profit(rest, budget, &packed).min(taken.unwrap_or(usize::MAX))
}

/// These trees are large enough for several passes and for the local search.
#[test]
fn knapsacks_of_fourteen_items_equal_enumeration() {
    for seed in 0..seeds(600).end / 30 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut good = |_| {
            let weight = random.random_range(1..20);
            let profit = weight * (seed as usize % 3) * 10 + random.random_range(1..30);
            [
                weight * (seed as usize % 2) + random.random_range(1..9),
                weight,
                profit,
            ]
        };
        let goods: [[usize; 3]; 14] = std::array::from_fn(&mut good);
        let sum = |part: usize, name: &str| {
            String::from_iter(
                (0..)
                    .zip(&goods)
                    .map(|(it, good)| format!(" + {} {name}{it}", good[part])),
            )
        };
        let each = |line: &dyn Fn(usize) -> String| String::from_iter((0..goods.len()).map(line));
        let [budget, capacity] =
            [0, 1].map(|part| goods.iter().map(|it| it[part]).sum::<usize>() / 3);
        let model = format!(
            "min\n {}\nst\n budget: {} <= {budget}\n room: {} <= {capacity}\n{}binary\n{}end",
            sum(2, "y"),
            sum(0, "x"),
            sum(1, "y"),
            each(&|it| format!(" link{it}: x{it} + y{it} <= 1\n")),
            each(&|it| format!(" x{it} y{it}\n")),
        );
        let listing = each(&|it| format!("LC y{it}\nLO -{}\nLR link{it}\n", goods[it][2]));
        let problem = with_files(
            &model,
            &format!("N 14\nM 15\nLR room\n{listing}"),
            Problem::read,
        );
        let optimum = Some(least_profit(&goods, budget, &vec![0; capacity + 1]) as f64);
        let outcome = problem
            .unwrap()
            .solve_with(&Options::default(), &mut |now| {
                assert!(now.progress.bound <= optimum, "seed {seed}");
                go_on(now)
            });
        let found = (outcome.status, outcome.progress.objective);
        assert_eq!(found, (Status::Optimal, optimum), "seed {seed}");
    }
}

#[test]
fn the_example_of_twenty_items_gives_1774() {
    let [model, auxiliary] =
        ["lp", "aux"].map(|it| in_workspace(&format!("examples/bilevel/interdiction-20.{it}")));
    let problem = Problem::read(&model, &auxiliary).unwrap();
    let outcome = problem.solve_with(&Options::default(), &mut go_on);
    let found = (outcome.status, outcome.progress.objective);
    assert_eq!(found, (Status::Optimal, Some(1774.0)));
}
