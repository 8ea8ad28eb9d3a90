//! Cuts at any LP point, for a follower that packs: it picks binary columns for their profit, within
//! capacities, and a taken item forbids some of them.
//!
//! The deepest cut comes from the best packing when each column's profit is lessened by the share
//! of it that the point forbids. This search only proposes packings, so it may round and give up.

use super::Game;

/// Branches after which the best packing so far will do.
const PATIENCE: u32 = 300;

pub struct Packing {
    goods: Vec<Good>,
    capacities: Vec<i64>,
}

/// One of the follower's columns.
struct Good {
    profit: f64,
    /// What it uses of each capacity.
    uses: Vec<(usize, i64)>,
    /// The sum of its shares of the capacities.
    bulk: f64,
    /// The items that forbid it.
    items: Vec<usize>,
}

impl Packing {
    pub fn find(game: &Game) -> Option<Self> {
        let follower = &game.follower;
        let packs = game.droppable.iter().all(|&it| it)
            && follower.domain.upper.iter().all(|&upper| upper == 1)
            && follower.rows.iter().all(|row| row.least <= 0)
            && game.links.iter().flatten().all(|link| link.least <= 0);
        if !packs {
            return None;
        }
        let mut goods = Vec::from_iter(follower.costs.iter().map(|&cost| Good {
            profit: -cost as f64,
            uses: Vec::new(),
            bulk: 1e-9,
            items: Vec::new(),
        }));
        for (index, row) in follower.rows.iter().enumerate() {
            for &(column, factor) in &row.terms {
                goods[column].uses.push((index, -factor));
                goods[column].bulk += factor as f64 / row.least.min(-1) as f64;
            }
        }
        for (item, links) in game.links.iter().enumerate() {
            for &(column, _) in links.iter().flat_map(|link| &link.terms) {
                goods[column].items.push(item);
            }
        }
        let capacities = follower.rows.iter().map(|row| -row.least).collect();
        Some(Self { goods, capacities })
    }

    /// A packing whose lessened profit is above `least`, if one is found. Nothing more fits in it.
    pub fn better_than(&self, least: f64, point: &[f64]) -> Option<Vec<i64>> {
        let offer = |(column, good): (usize, &Good)| {
            let share = 1.0 - good.items.iter().map(|&item| point[item]).sum::<f64>();
            // A good that is all forbidden still strengthens the cut for other points.
            let profit = good.profit * (share + 1e-9);
            (profit > 0.0).then(|| Offer {
                column,
                profit,
                bulk: good.bulk,
                rate: profit / good.bulk,
            })
        };
        let mut offers = Vec::from_iter(self.goods.iter().enumerate().filter_map(offer));
        offers.sort_unstable_by(|a, b| b.rate.total_cmp(&a.rate));
        let mut answer = vec![0; self.goods.len()];
        for place in self.search(&offers, least)? {
            answer[offers[place].column] = 1;
        }
        Some(answer)
    }

    /// Horowitz and Sahni's search, with Dantzig's bound on the sum of the capacities.
    fn search(&self, offers: &[Offer], mut least: f64) -> Option<Vec<usize>> {
        let (mut left, mut bulk_left) =
            (self.capacities.clone(), self.capacities.len() as f64 + 1e-6);
        let (mut packed, mut profit, mut next, mut best) = (Vec::new(), 0.0, 0, None);
        for _ in 0..PATIENCE {
            if profit + fractional_profit(&offers[next..], bulk_left) > least {
                for (place, offer) in offers.iter().enumerate().skip(next) {
                    let uses = &self.goods[offer.column].uses;
                    if uses.iter().all(|&(row, amount)| amount <= left[row]) {
                        uses.iter().for_each(|&(row, amount)| left[row] -= amount);
                        (profit, bulk_left) = (profit + offer.profit, bulk_left - offer.bulk);
                        packed.push(place);
                    }
                }
                if profit > least {
                    (best, least) = (Some(packed.clone()), profit * (1.0 + 1e-6));
                }
            }
            let Some(place) = packed.pop() else {
                break;
            };
            let offer = &offers[place];
            (self.goods[offer.column].uses.iter()).for_each(|&(row, amount)| left[row] += amount);
            (profit, bulk_left, next) = (profit - offer.profit, bulk_left + offer.bulk, place + 1);
        }
        best
    }
}

struct Offer {
    column: usize,
    profit: f64,
    bulk: f64,
    rate: f64,
}

fn fractional_profit(offers: &[Offer], mut bulk_left: f64) -> f64 {
    let mut profit = 0.0;
    for offer in offers {
        if offer.bulk > bulk_left {
            return profit + offer.rate * bulk_left;
        }
        (profit, bulk_left) = (profit + offer.profit, bulk_left - offer.bulk);
    }
    profit
}
