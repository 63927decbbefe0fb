package cut

func (s *separator) separateGates() {}
