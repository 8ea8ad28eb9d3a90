//! The plotters back end that records what is drawn as shapes.

use std::convert::Infallible;

use plotters_backend::{
    BackendColor, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontTransform,
    text_anchor::{HPos, VPos},
};

use super::{
    font,
    scene::{Anchor, At, FONT_SIZE, Shape, Stroke, Text},
};

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

pub(super) struct Canvas<'a> {
    pub size: At,
    pub shapes: &'a mut Vec<Shape>,
}

impl DrawingBackend for Canvas<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (self.size.0 as u32, self.size.1 as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, at: At, colour: BackendColor) -> Drawn {
        self.draw_line(at, (at.0 + 1, at.1), &colour)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: At, to: At, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = At>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let stroke = Stroke::solid(style.color().rgb, style.stroke_width() as i32);
        self.shapes
            .push(Shape::Line(path.into_iter().collect(), stroke));
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: At) -> Drawn {
        let size = style.size() as i32;
        let down_to_baseline = match style.anchor().v_pos {
            VPos::Top => size * 76 / 100,
            VPos::Center => size * 36 / 100,
            VPos::Bottom => -size * 24 / 100,
        };
        let is_turned = matches!(style.transform(), FontTransform::Rotate270);
        self.shapes.push(Shape::Text(Text {
            text: text.to_owned(),
            at: match is_turned {
                true => (at.0 + down_to_baseline, at.1),
                false => (at.0, at.1 + down_to_baseline),
            },
            anchor: match style.anchor().h_pos {
                HPos::Left => Anchor::Start,
                HPos::Center => Anchor::Middle,
                HPos::Right => Anchor::End,
            },
            size,
            colour: style.color().rgb,
            is_turned,
        }));
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, _: &S) -> Drawn<(u32, u32)> {
        Ok((font::width(text) as u32, FONT_SIZE as u32))
    }
}
