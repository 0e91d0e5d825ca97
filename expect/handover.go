package expect

import "slices"

// Unread gives back bytes that came from Receive, for the next wait or Receive to see.
func (s *Session) Unread(data []byte) {
	if s.options.Raw {
		s.unread = slices.Concat(data, s.unread)
	} else {
		s.unread = append(s.filter.Append(nil, data), s.unread...)
	}
}

// Enter returns what SendLine would end a line with now.
func (s *Session) Enter() string {
	if s.options.Enter == nil {
		return "\r\n"
	}
	return s.options.Enter()
}
