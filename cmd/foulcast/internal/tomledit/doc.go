// Package tomledit changes keys in a TOML file that a person wrote, and leaves the rest byte for byte:
// comments, order, line endings and encoding. It also saves such a file safely. It knows no key's meaning.
//
// A key is named by its path, such as "hot.inlet.unit" or "correction[2].from". Lists count from 1.
package tomledit
