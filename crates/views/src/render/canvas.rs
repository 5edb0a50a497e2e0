//! A picture held at several samples to a pixel, which is all its antialiasing.

use std::convert::Infallible;

use crate::render::{Colour, encode_png, text};

/// Samples along each side of a pixel.
pub(crate) const SAMPLES: usize = 3;

/// A box in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn around(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, width, height }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Centre,
}

pub(crate) struct Canvas {
    /// In samples.
    width: usize,
    samples: Vec<Colour>,
}

impl Canvas {
    pub fn new(width: usize, height: usize) -> Self {
        let width = width * SAMPLES;
        Self { width, samples: vec![Colour::WHITE; width * height * SAMPLES] }
    }

    pub fn sample(&mut self, x: usize, y: usize) -> Option<&mut Colour> {
        if x < self.width { self.samples.get_mut(y * self.width + x) } else { None }
    }

    /// Fills a box whose corners are rounded to `radius`.
    pub fn fill(&mut self, area: Area, radius: f64, colour: Colour) {
        // Each sample along one side, with how far it lies into a corner.
        let span = |start: f64, length: f64| {
            (in_samples(start)..in_samples(start + length)).map(move |sample| {
                let from_middle = (sample as f64 + 0.5) / SAMPLES as f64 - start - length / 2.0;
                (sample, (from_middle.abs() - length / 2.0 + radius).max(0.0))
            })
        };
        for (y, down) in span(area.top, area.height) {
            for (x, across) in span(area.left, area.width) {
                let inside = radius == 0.0 || across * across + down * down <= radius * radius;
                if let Some(sample) = self.sample(x, y).filter(|_| inside) {
                    *sample = colour;
                }
            }
        }
    }

    /// Writes a line of text whose middle is at the height `y`.
    pub fn write(&mut self, line: &str, [x, y]: [f64; 2], align: Align, size: f64, colour: Colour) {
        let line = line.replace(char::is_control, " ");
        let left = match align {
            Align::Left => x,
            Align::Centre => x - text::width(&line, size) / 2.0,
        };
        // Plotters puts the baseline half a size below the origin.
        let origin = [left, y - 0.19 * size].map(|pixels| (pixels * SAMPLES as f64) as i32);
        let font = text::font(size * SAMPLES as f64);
        let drawn = font.draw(&line, (origin[0], origin[1]), |x, y, cover| {
            if let (Ok(x), Ok(y)) = (x.try_into(), y.try_into())
                && let Some(sample) = self.sample(x, y)
            {
                *sample = sample.mixed(colour, f64::from(cover).min(1.0));
            }
            Ok::<_, Infallible>(())
        });
        debug_assert!(drawn.is_ok(), "the font is registered");
    }

    pub fn png(&self) -> Vec<u8> {
        const COUNT: usize = SAMPLES * SAMPLES;
        let mut rgb = Vec::with_capacity(self.samples.len() / COUNT * 3);
        for band in self.samples.chunks_exact(self.width * SAMPLES) {
            for left in (0..self.width).step_by(SAMPLES) {
                let mut sums = [COUNT / 2; 3];
                for sample in band.chunks_exact(self.width).flat_map(|row| &row[left..][..SAMPLES])
                {
                    sums.iter_mut()
                        .zip(sample.channels())
                        .for_each(|(sum, c)| *sum += usize::from(c));
                }
                rgb.extend(sums.map(|sum| (sum / COUNT) as u8));
            }
        }
        let height = self.samples.len() / self.width;
        encode_png((self.width / SAMPLES) as u32, (height / SAMPLES) as u32, &rgb)
    }
}

pub(crate) fn in_samples(pixels: f64) -> usize {
    (pixels * SAMPLES as f64).round() as usize
}
