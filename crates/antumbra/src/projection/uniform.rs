//! One unwarped map, focused on the receivers in view.

use super::{NO_ROUTE, Plan, PlanInputs, Receivers, frame};

pub(super) fn plan(plan: &mut Plan, inputs: &PlanInputs, receivers: &mut Receivers) {
    let light = plan.light;
    let offsets = receivers.corners(inputs, &light, &[]);
    if !offsets.is_empty() {
        plan.push(
            frame::face(&light, 0).turned_to_fit(offsets).around(offsets, inputs.penumbra_margin(&light)),
        );
        plan.routes[0] = NO_ROUTE.with_w(0.0);
    }
}
