//! Each format and each flaw, down to the pixel.

use std::io::Cursor;

use image::{DynamicImage, Rgb, RgbImage, RgbaImage};

use super::*;

/// Four colours that every format can hold, in no symmetric order.
const COLORS: [[u8; 3]; 4] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];

fn quarters() -> RgbImage {
    RgbImage::from_fn(2, 2, |x, y| Rgb(COLORS[(2 * y + x) as usize]))
}

fn load(bytes: &[u8]) -> Result<Picture> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, bytes)?;
    Picture::load(file.path())
}

fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A header of zeros, with some bytes at their offsets.
fn header(len: usize, fields: &[(usize, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fields.iter().for_each(|&(at, field)| bytes[at..at + field.len()].copy_from_slice(field));
    bytes
}

/// The quarters from the top left, with a fourth byte or none.
fn tga(alpha_bits: u8, fourth: &[u8]) -> Vec<u8> {
    let pixels = COLORS.map(|[red, green, blue]| [&[blue, green, red], fourth].concat()).concat();
    [header(18, &[(2, &[2]), (12, &[2, 0, 2, 0, 24 + 8 * fourth.len() as u8, 0x20 | alpha_bits])]), pixels].concat()
}

fn dds(side: u8, format: &[(usize, &[u8])], pixels: &[u8]) -> Vec<u8> {
    let common: [(usize, &[u8]); 6] =
        [(0, b"DDS |"), (8, &[0x07, 0x10]), (12, &[side]), (16, &[side]), (76, &[32]), (109, &[0x10])];
    [&header(128, &[&common, format].concat()), pixels].concat()
}

fn plain_dds() -> Vec<u8> {
    let masks: [(usize, &[u8]); 5] = [(80, &[0x40]), (88, &[24]), (94, &[0xFF]), (97, &[0xFF]), (100, &[0xFF])];
    dds(2, &masks, COLORS.map(|[red, green, blue]| [blue, green, red]).as_flattened())
}

/// One plane after another, each from the bottom row up.
fn sgi() -> Vec<u8> {
    let planes = [0, 1, 2].map(|channel| [2, 3, 0, 1].map(|pixel| COLORS[pixel][channel]));
    [header(512, &[(0, &[0x01, 0xDA, 0, 1, 0, 3, 0, 2, 0, 2, 0, 3]), (19, &[255])]), planes.concat()].concat()
}

fn pcx() -> Vec<u8> {
    let header = header(128, &[(0, &[0x0A, 5, 1, 8]), (8, &[1, 0, 1, 0]), (65, &[1, 2, 0, 1])]);
    [&header[..], &[0, 1, 2, 3, 0x0C], COLORS.as_flattened(), &[0; 3 * 252]].concat()
}

#[test]
fn every_format_gives_the_same_pixels() {
    let files = [
        ("GIF", encode(quarters(), ImageFormat::Gif)),
        ("WebP", encode(quarters(), ImageFormat::WebP)),
        ("TIFF", encode(quarters(), ImageFormat::Tiff)),
        ("DDS", plain_dds()),
        ("SGI", sgi()),
        ("PCX", pcx()),
        ("TGA of 24 bits that declares alpha", tga(8, &[])),
        ("TGA of 32 bits that declares no alpha", tga(0, &[0])),
    ];
    for (kind, file) in files {
        let picture = load(&file).unwrap_or_else(|error| panic!("{kind}: {error}"));
        assert_eq!(picture.cutout, DynamicImage::from(quarters()).into_rgba8(), "{kind}");
    }
}

#[test]
fn a_compressed_dds_is_decoded() {
    // Red and blue, and then the first two texels of each row in red.
    let block = [0x00, 0xF8, 0x1F, 0x00, 0x50, 0x50, 0x50, 0x50];
    let picture = load(&dds(4, &[(80, &[0x04]), (84, b"DXT1")], &block)).unwrap().opaque;
    assert_eq!([picture[(1, 3)].0, picture[(2, 0)].0], [[255, 0, 0, 255], [0, 0, 255, 255]]);
}

#[test]
fn transparency_shows_the_matte_and_never_a_hidden_colour() {
    let pixels = [[255, 0, 255, 0], [0, 255, 0, 51], [9, 8, 7, 255]];
    let picture = load(&encode(RgbaImage::from_raw(3, 1, pixels.concat()).unwrap(), ImageFormat::Png)).unwrap();
    assert_eq!(*picture.opaque, *[[128, 128, 128, 255], [102, 153, 102, 255], pixels[2]].concat());
    assert_eq!(*picture.cutout, *[[128, 128, 128, 0], pixels[1], pixels[2]].concat());
    assert_eq!(load(&tga(8, &[51])).unwrap().cutout[(1, 0)].0, pixels[1]);
}

#[test]
fn a_jpeg_may_lack_its_end_marker_but_no_pixels() {
    let noise = RgbImage::from_fn(40, 24, |x, y| Rgb([x * y * 37, x * 91, y * y * 53].map(|value| value as u8)));
    let file = encode(noise, ImageFormat::Jpeg);
    let cut = |bytes: usize| load(&file[..file.len() - bytes]).map(|picture| picture.opaque);
    assert!([1, 2].into_iter().all(|bytes| cut(bytes).unwrap() == cut(0).unwrap()));
    for bytes in (4..file.len() - 4).step_by(23) {
        assert!(cut(bytes).is_err_and(|error| error.to_string().contains("damaged")), "{bytes} bytes are missing");
    }
}

#[test]
fn a_damaged_header_is_refused_or_read_but_never_panics() {
    for file in [plain_dds(), sgi(), pcx(), tga(8, &[255])] {
        assert!(load(&file[..file.len().min(130) - 3]).is_err());
        for at in 0..file.len().min(70) {
            let mut file = file.clone();
            file[at] ^= 0x03;
            load(&file).ok();
        }
    }
}
