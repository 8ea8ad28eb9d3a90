use std::{collections::HashSet, path::Path};

use minclue_instances::{load, read, solutions};

use crate::shared_data;

#[test]
fn has_two_groups_of_different_grids_with_their_witnesses() {
    let set = read("benchmark", Path::new("")).unwrap();
    let forms: HashSet<_> = set.instances.iter().map(|it| it.grid.minlex()).collect();
    assert_eq!((set.instances.len(), forms.len()), (50, 50));
    for (index, (instance, witness)) in set.instances.iter().zip(&set.puzzles).enumerate() {
        let witness = witness.as_ref().unwrap();
        assert_eq!(solutions(witness, 2), std::slice::from_ref(&instance.grid));
        assert_eq!(witness.clue_count() == 17, index < 25);
        assert_eq!(
            instance.id,
            format!("{}-{}", ["has17", "no17"][index / 25], index % 25 + 1)
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shares_no_grid_with_the_paper() {
    let sets = ["benchmark", "paper/selected-instance-for-paper.txt"];
    let grids = sets
        .into_iter()
        .flat_map(|name| load(name, &shared_data()).unwrap());
    assert_eq!(
        grids
            .map(|it| it.grid.minlex())
            .collect::<HashSet<_>>()
            .len(),
        100
    );
}
