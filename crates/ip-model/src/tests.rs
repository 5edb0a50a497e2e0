use crate::*;

/// Four faces of weight 1, 2, 3 and 4. Region 0 has a whole piece and two cuts, region 1 is whole.
fn table() -> Table {
    let piece = |region, cut: Option<u32>| Piece { region: RegionId(region), cut: cut.map(CutId) };
    Table::new(TableParts {
        weights: vec![1.0, 2.0, 3.0, 4.0],
        pieces: vec![
            piece(0, None),
            piece(0, Some(0)),
            piece(0, Some(0)),
            piece(0, Some(1)),
            piece(1, None),
        ],
        starts: vec![0, 1, 3, 4, 5, 7],
        costs: vec![9.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.5],
        covers: vec![0b0011, 0b0001, 0b0100, 0b0010, 0b0100, 0b1000, 0b1001],
        poses: vec![Pose(0); 7],
    })
    .unwrap()
}

fn verdict(
    omega: &str,
    percent: f64,
    sinus: &[FaceId],
    plan: &[u32],
) -> Result<Checked, Violation> {
    let table = table();
    let model =
        Model::new(&table, omega.parse().unwrap(), Coverage::percent(percent).unwrap(), sinus);
    check(&model, &plan.iter().map(|&p| PlacementId(p)).collect())
}

#[test]
fn the_checker_measures_a_sound_plan() {
    let checked =
        |objective, coverage, max_overlap| Ok(Checked { objective, coverage, max_overlap });
    assert_eq!(verdict("1", 70.0, &[], &[1, 3, 5]), checked(9.0, 70.0, 1));
    assert_eq!(verdict("1", 100.0, &[FaceId(2)], &[1, 3, 5]), checked(9.0, 100.0, 1));
    assert_eq!(verdict("2", 70.0, &[], &[0, 6]), checked(15.5, 70.0, 2));
    assert_eq!(verdict("unlimited", 0.0, &[], &[]), checked(0.0, 0.0, 0));
}

#[test]
fn the_checker_rejects_each_kind_of_broken_plan() {
    assert_eq!(verdict("1", 0.0, &[], &[7]), Err(Violation::UnknownPlacement(PlacementId(7))));
    assert_eq!(verdict("1", 0.0, &[], &[1, 2]), Err(Violation::PieceTwice(PieceId(1))));
    assert_eq!(verdict("2", 0.0, &[], &[1, 1]), Err(Violation::PieceTwice(PieceId(1))));
    assert_eq!(verdict("1", 0.0, &[], &[1, 4]), Err(Violation::TwoCuts(RegionId(0))));
    assert_eq!(verdict("1", 0.0, &[], &[0, 4]), Err(Violation::CutAndWhole(RegionId(0))));
    assert_eq!(verdict("1", 0.0, &[], &[0, 6]), Err(Violation::Overlap(FaceId(0))));
    assert_eq!(verdict("1", 0.0, &[FaceId(3)], &[5]), Err(Violation::Sinus(FaceId(3))));
    assert_eq!(verdict("1", 70.1, &[], &[1, 3, 5]), Err(Violation::Coverage(70.0)));
}

/// Every 0-1 point of the literal program is a plan that the checker accepts, and the reverse.
#[test]
fn the_literal_program_and_the_checker_accept_the_same_plans() {
    let table = table();
    for (omega, sinus) in
        [("1", &[][..]), ("2", &[]), ("2", &[FaceId(0)]), ("unlimited", &[FaceId(2)])]
    {
        let model =
            Model::new(&table, omega.parse().unwrap(), Coverage::percent(50.0).unwrap(), sinus);
        let program = Program::new(&model);
        let variables: Vec<_> = program.variables((0..7).map(PlacementId)).collect();
        let holds = |point: u32| {
            let mut sums = vec![0.0; program.rows().len()];
            for (_, &variable) in
                variables.iter().enumerate().filter(|(bit, _)| point >> bit & 1 == 1)
            {
                program.entries(variable, |row, value| sums[row] += value);
            }
            program.rows().iter().zip(sums).all(|(row, sum)| match row.sense {
                Sense::AtMost => sum <= row.limit,
                Sense::Equal => sum == row.limit,
                Sense::AtLeast => sum >= row.limit,
            })
        };
        for x in 0..1 << 7 {
            let plan = (0..7).filter(|bit| x >> bit & 1 == 1).map(PlacementId).collect();
            let literal = (0..1 << (variables.len() - 7)).any(|rest| holds(x | rest << 7));
            assert_eq!(literal, check(&model, &plan).is_ok(), "ω = {omega}, {plan:?}");
        }
    }
}

#[test]
fn a_stored_table_reads_back_and_a_truncated_one_is_refused() {
    let mut bytes = Vec::new();
    table().write_to(&mut bytes).unwrap();
    assert_eq!(Table::read_from(&bytes[..]).unwrap(), table());
    assert!((0..bytes.len()).all(|length| Table::read_from(&bytes[..length]).is_err()));
}

#[test]
fn malformed_tables_are_refused() {
    let error = |damage: fn(&mut TableParts)| {
        let mut parts = table().parts().clone();
        damage(&mut parts);
        Table::new(parts).unwrap_err()
    };
    assert_eq!(error(|parts| parts.starts[1] = 4), TableError::Shape);
    assert_eq!(error(|parts| parts.weights[0] = 0.0), TableError::Weight);
    assert_eq!(error(|parts| parts.costs[2] = f32::NAN), TableError::Cost(PlacementId(2)));
    assert_eq!(error(|parts| parts.covers[3] = 0b10000), TableError::Cover(PlacementId(3)));
    assert_eq!(error(|parts| parts.pieces[4].cut = Some(CutId(0))), TableError::Piece(PieceId(4)));
}

#[test]
fn a_repriced_table_differs_only_in_its_costs() {
    let table = table();
    let doubled = table.repriced(|placement| 2.0 * table.cost(placement)).unwrap();
    assert_eq!(doubled.cost(PlacementId(6)), 13.0);
    assert_eq!(doubled.repriced(|placement| table.cost(placement)).unwrap(), table);
    let lowered = table.repriced(|placement| table.cost(placement) - 1.5);
    assert_eq!(lowered, Err(TableError::Cost(PlacementId(1))));
}

#[test]
fn limits_are_read_as_people_write_them() {
    assert_eq!("80%".parse::<Coverage>().unwrap().get(), 80.0);
    assert!("0.8".parse::<Coverage>().unwrap_err().to_string().contains("did you mean 80?"));
    assert!("101".parse::<Coverage>().is_err() && "NaN".parse::<Coverage>().is_err());
    assert_eq!("Unlimited".parse(), Ok(Overlap::Unlimited));
    assert!("0".parse::<Overlap>().is_err() && "1.5".parse::<Overlap>().is_err());
}
