use super::{FONT, svg};
use crate::{
    Error,
    compare::{Comparison, Score},
};
use plotters::prelude::*;

/// Okabe and Ito's colours, which stay apart under colour blindness.
const FORM_COLOURS: [RGBColor; 4] =
    [RGBColor(204, 121, 167), RGBColor(230, 159, 0), RGBColor(0, 114, 178), RGBColor(0, 158, 115)];

pub(crate) fn error_against_cost(comparison: &Comparison) -> Result<String, Error> {
    let place = |score: &Score| (score.cost as f64, score.error);
    svg((820, 500), |page| {
        let mut chart = ChartBuilder::on(page)
            .caption("Error against cost", (FONT, 22))
            .margin(14)
            .x_label_area_size(48)
            .y_label_area_size(70)
            .build_cartesian_2d(10.0..80.0, (1e-7..0.3).log_scale())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 16))
            .x_label_formatter(&|cost| format!("{cost:.0}"))
            .y_label_formatter(&|error| format!("{error:.0e}"))
            .x_desc("operations for both weights")
            .y_desc("greatest distance from the exact slerp")
            .draw()?;

        let ours = comparison.forms.iter().zip(FORM_COLOURS);
        let ours = ours.map(|((form, scores), colour)| (format!("{form} form"), scores, colour));
        for (name, scores, colour) in ours.chain([("Eberly".to_owned(), &comparison.eberly, BLACK)])
        {
            let points =
                || scores.iter().map(place).filter(|&(cost, error)| cost <= 80.0 && error >= 1e-7);
            let line = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(points(), line))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], line));
            chart.draw_series(points().map(|point| Circle::new(point, 3, colour.filled())))?;
        }
        let mark = BLACK.stroke_width(2);
        chart
            .draw_series([Cross::new(place(&comparison.nlerp), 5, mark)])?
            .label("nlerp")
            .legend(move |(x, y)| Cross::new((x + 10, y), 5, mark));
        chart
            .draw_series([TriangleMarker::new(place(&comparison.kapoulkine), 7, BLACK)])?
            .label("Kapoulkine")
            .legend(|(x, y)| TriangleMarker::new((x + 10, y), 7, BLACK));
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font((FONT, 16))
            .background_style(WHITE)
            .border_style(BLACK.mix(0.3))
            .draw()
    })
}
