//! One unwarped map, focused on the receivers in view.

use super::{NO_ROUTE, Plan, Receivers, Stage, frame};

pub(super) fn plan(plan: &mut Plan, stage: &Stage, receivers: &mut Receivers) {
    let light = plan.light;
    let offsets = receivers.corners(stage, &light, &[]);
    if !offsets.is_empty() {
        plan.push(
            frame::face(&light, 0).turned_to_fit(offsets).around(offsets, stage.penumbra_margin(&light)),
        );
        plan.routes[0] = NO_ROUTE.with_w(0.0);
    }
}
