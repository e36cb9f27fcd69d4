//! One unwarped map, focused on the receivers in view.

use super::{Layout, LayoutInputs, NO_ROUTE, Receivers, frame};

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs, receivers: &mut Receivers) {
    let light = layout.light;
    let offsets = receivers.corners(inputs, &light, &[]);
    if !offsets.is_empty() {
        layout.push(
            frame::face(&light, 0).turned_to_fit(offsets).around(offsets, inputs.penumbra_margin(&light)),
        );
        layout.routes[0] = NO_ROUTE.with_w(0.0);
    }
}
