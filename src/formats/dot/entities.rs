//! The entities that Graphviz knows: numbers, and the names of HTML 4. Any other, such as `&sol;`, is plain text.

use std::sync::LazyLock;

use html_escape::decode_html_entities;
use rustc_hash::FxHashSet;

const NAMES: &str = "\
    quot amp lt gt nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 \
    sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml \
    Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml \
    times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
    eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute \
    ucirc uuml yacute thorn yuml OElig oelig Scaron scaron Yuml fnof circ tilde Alpha Beta Gamma Delta Epsilon Zeta \
    Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho Sigma Tau Upsilon Phi Chi Psi Omega alpha beta gamma delta \
    epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega \
    thetasym upsih piv ensp emsp thinsp zwnj zwj lrm rlm ndash mdash lsquo rsquo sbquo ldquo rdquo bdquo dagger Dagger \
    bull hellip permil prime Prime lsaquo rsaquo oline frasl euro image weierp real trade alefsym larr uarr rarr darr \
    harr crarr lArr uArr rArr dArr hArr forall part exist empty nabla isin notin ni prod sum minus lowast radic prop \
    infin ang and or cap cup int there4 sim cong asymp ne equiv le ge sub sup nsub sube supe oplus otimes perp sdot \
    lceil rceil lfloor rfloor lang rang loz spades clubs hearts diams";

/// The longest name, and the longest number with its `#`.
const MAX_LENGTH: usize = 8;

/// An HTML label is XML, and so has `&apos;` too.
pub(super) fn decode(text: &str, is_html: bool) -> String {
    let mut pieces = text.split('&');
    let mut decoded = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let entity = piece.split_once(';').filter(|(name, _)| name.len() <= MAX_LENGTH);
        let known = entity.and_then(|(name, rest)| Some((character(name, is_html)?, rest)));
        let (first, rest) = known.unwrap_or(('&', piece));
        decoded.push(first);
        decoded += rest;
    }
    decoded
}

fn character(name: &str, is_html: bool) -> Option<char> {
    static KNOWN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| NAMES.split(' ').collect());
    if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
        let code = u32::from_str_radix(digits, radix).ok().filter(|&code| code > 0 && !digits.starts_with('+'));
        return char::from_u32(code?);
    }
    match name {
        "apos" if is_html => Some('\''),
        // HTML 5 gave these two names to other characters.
        "lang" => Some('\u{2329}'),
        "rang" => Some('\u{232a}'),
        _ if KNOWN.contains(name) => decode_html_entities(&format!("&{name};")).chars().next(),
        _ => None,
    }
}
