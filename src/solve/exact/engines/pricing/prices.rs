//! One set of prices, and the bound that it gives.

use crate::solve::exact::shared::slots::Slot;

#[derive(Clone)]
pub struct Prices {
    /// By item. Items of one profile have the same price.
    pub items: Vec<i128>,
    /// For each block that is made in a slot. A block's reduced cost is its loss and this.
    pub slots: Vec<i128>,
}

impl Prices {
    /// No partition scores more, if no reduced cost is negative.
    pub fn bound(&self, slots: &[Slot]) -> i128 {
        let of_slot = |(slot, &price): (&Slot, &i128)| {
            price * i128::from(if price > 0 { slot.blocks.most } else { slot.blocks.least })
        };
        self.items.iter().sum::<i128>() + slots.iter().zip(&self.slots).map(of_slot).sum::<i128>()
    }
}
