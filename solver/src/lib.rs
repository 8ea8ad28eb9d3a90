//! Unavoidable sets and exact minimum-clue search.
