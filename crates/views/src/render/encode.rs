//! PNG bytes.

use png::{AdaptiveFilterType, BitDepth, ColorType, Compression, Encoder, FilterType};

/// Encodes rows of red, green and blue bytes, losslessly and with no time stamp.
///
/// # Panics
/// If the picture is empty, or `rgb` does not have three bytes for each pixel.
pub fn encode_png(width: u32, height: u32, rgb: &[u8]) -> Vec<u8> {
    let encode = |filter, adaptive| -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, width, height);
        encoder.set_color(ColorType::Rgb);
        encoder.set_depth(BitDepth::Eight);
        encoder.set_compression(Compression::Default);
        encoder.set_filter(filter);
        encoder.set_adaptive_filter(adaptive);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(rgb)?;
        writer.finish()?;
        Ok(bytes)
    };
    // Shaded surfaces pack best filtered, and plots unfiltered.
    let [plain, filtered] = [
        encode(FilterType::NoFilter, AdaptiveFilterType::NonAdaptive),
        encode(FilterType::Paeth, AdaptiveFilterType::Adaptive),
    ]
    .map(|result| result.expect("three bytes for each of one or more pixels"));
    std::cmp::min_by_key(plain, filtered, Vec::len)
}
