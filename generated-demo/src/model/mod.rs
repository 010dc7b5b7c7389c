//! Reads a `.gltf` or `.glb` file.

mod animation;
mod mesh;

use base64::Engine;
use gltf::{
    Accessor, Document, Gltf,
    accessor::{DataType, Dimensions},
    buffer::{Buffer, Source},
};
use std::{fs, panic, path::Path};

/// More elements than any accessor of a real model; a sparse one could claim billions for free.
const MAX_ELEMENTS: usize = 1 << 24;
const REEXPORT: &str = "export the model again as glTF 2.0";

/// A parsed file and its buffers. Images are never read.
#[derive(Debug)]
pub struct Model {
    document: Document,
    buffers: Vec<Vec<u8>>,
}

impl Model {
    /// Reads a file, and any buffers beside it.
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes =
            fs::read(path).map_err(|error| format!("cannot read it: {error}; check the path"))?;
        if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [b'{', 0, ..] | [0, b'{', ..])
        {
            return Err("it is UTF-16, and glTF must be UTF-8; save it as UTF-8".to_owned());
        }
        guarded(|| {
            let broken =
                |error: gltf::Error| format!("not a valid glTF file ({error}); {REEXPORT}");
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
            let Gltf { document, blob } =
                Gltf::from_slice_without_validation(bytes).map_err(broken)?;
            let mut root = document.into_json();
            // Extensions for materials and textures do not matter here; compressed buffers do.
            root.extensions_required.retain(|name| name.contains("meshopt"));
            let document = Document::from_json(root).map_err(broken)?;
            let folder = path.parent().unwrap_or(Path::new(""));
            let read = |buffer: Buffer<'_>| read_buffer(&buffer, blob.as_deref(), folder);
            let buffers = document.buffers().map(read).collect::<Result<_, _>>()?;
            Ok(Self { document, buffers })
        })
    }

    fn bytes(&self, buffer: &Buffer<'_>) -> Option<&[u8]> {
        self.buffers.get(buffer.index()).map(Vec::as_slice)
    }
}

fn read_buffer(buffer: &Buffer<'_>, blob: Option<&[u8]>, folder: &Path) -> Result<Vec<u8>, String> {
    let index = buffer.index();
    let bytes = match buffer.source() {
        Source::Bin => blob.ok_or(format!("buffer {index} has no data; {REEXPORT}"))?.to_vec(),
        Source::Uri(uri) => {
            match uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,")) {
                Some((_, encoded)) => {
                    base64::prelude::BASE64_STANDARD.decode(encoded).map_err(|error| {
                        format!("buffer {index} is not valid base64 ({error}); {REEXPORT}")
                    })?
                }
                None => {
                    let file = folder
                        .join(&*percent_encoding::percent_decode_str(uri).decode_utf8_lossy());
                    file.is_file().then(|| fs::read(&file).ok()).flatten().ok_or_else(|| {
                        format!("cannot read its buffer {file:?}; keep that file beside the model")
                    })?
                }
            }
        }
    };
    if bytes.len() < buffer.length() {
        let (found, needed) = (bytes.len(), buffer.length());
        return Err(format!("buffer {index} is truncated: {found} of {needed} bytes; {REEXPORT}"));
    }
    Ok(bytes)
}

/// Refuses an accessor that the `gltf` crate would misread.
fn expect(
    accessor: &Accessor<'_>,
    dimensions: Dimensions,
    types: &[DataType],
) -> Result<(), String> {
    let (index, count) = (accessor.index(), accessor.count());
    if accessor.dimensions() != dimensions || !types.contains(&accessor.data_type()) {
        let found = (accessor.dimensions(), accessor.data_type());
        return Err(format!(
            "accessor {index} holds {found:?}, not {dimensions:?} of {types:?}; {REEXPORT}"
        ));
    }
    if !(1..=MAX_ELEMENTS).contains(&count) {
        return Err(format!("accessor {index} has {count} elements; {REEXPORT}"));
    }
    Ok(())
}

/// The `gltf` crate panics on some malformed files that its validation lets through.
fn guarded<T>(read: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(read));
    panic::set_hook(hook);
    outcome.unwrap_or_else(|_| Err(format!("an index or a size in it is out of range; {REEXPORT}")))
}
