//! Bytes to text and back: UTF-8, UTF-16 with or without a byte-order mark, and failing those Windows-1252.

use encoding_rs::{BIG5, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to guess what it is.
const SAMPLE: usize = 4096;

pub(crate) struct Decoded {
    pub text: String,
    /// If the file was read as Windows-1252, where in `text` the first byte that is not UTF-8 went.
    pub guessed_at: Option<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Undecodable {
    Binary,
    /// The file says that it is in this encoding, and breaks its rules.
    Damaged(&'static str),
}

/// An encoding that nothing but a file's own word tells.
#[derive(Clone, Copy)]
pub(crate) enum Charset {
    Latin1,
    Big5,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, Undecodable> {
    let marked = Encoding::for_bom(bytes);
    let (encoding, mark) = marked.unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let decoded = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Decoded { text: text.into_owned(), guessed_at: None },
        None if encoding == UTF_8 => {
            let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            let valid = &bytes[..Encoding::utf8_valid_up_to(bytes)];
            Decoded { text: legacy(bytes).into_owned(), guessed_at: Some(legacy(valid).len()) }
        }
        None if marked.is_some() => return Err(Undecodable::Damaged(encoding.name())),
        None => return Err(Undecodable::Binary),
    };
    if is_binary(&decoded.text) { Err(Undecodable::Binary) } else { Ok(decoded) }
}

/// `None` if the bytes belie the declaration: they have a byte-order mark, are UTF-16, or break the charset's rules.
pub(crate) fn decode_declared(bytes: &[u8], charset: Charset) -> Option<String> {
    if Encoding::for_bom(bytes).is_some() || unmarked_encoding(bytes) != UTF_8 {
        return None;
    }
    match charset {
        Charset::Latin1 => Some(encoding_rs::mem::decode_latin1(bytes).into()),
        Charset::Big5 => BIG5.decode_without_bom_handling_and_without_replacement(bytes).map(String::from),
    }
}

/// `text` in the encoding of `original`, with its byte-order mark, unless that would not read back the same.
pub(crate) fn encode_like(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = Encoding::for_bom(original).unwrap_or_else(|| (unmarked_encoding(original), 0));
    let mut bytes = original[..mark].to_vec();
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else if str::from_utf8(original).is_ok() {
        bytes.extend(text.as_bytes());
    } else {
        bytes.extend(&*WINDOWS_1252.encode(text).0);
    }
    decode(&bytes).is_ok_and(|decoded| decoded.text == text).then_some(bytes)
}

/// Text has no NUL, so zero bytes mean UTF-16, and they are the high halves of its ASCII characters.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if even.max(odd) * 16 <= sample.len() => UTF_8,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

fn is_binary(text: &str) -> bool {
    let controls = text.chars().take(SAMPLE).filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || controls > 8.max(text.len().min(SAMPLE) / 20)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let text = "spec Été { inputs 入力 }";
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, marked.into_bytes()] {
                let decoded = decode(&bytes).unwrap();
                assert_eq!((decoded.text.as_str(), decoded.guessed_at), (text, None));
            }
        }
    }

    #[test]
    fn other_text_is_windows_1252() {
        let decoded = decode(b"caf\xe9 \x80").unwrap();
        assert_eq!((decoded.text.as_str(), decoded.guessed_at), ("café €", Some(3)));
    }
}
